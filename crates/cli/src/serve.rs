//! `boscage serve`.

use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, TcpListener};

use crate::fault::Fault;
use crate::setup::{Settings, Source};
use crate::terminal;

const USUAL_PORT: u16 = 8740;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The port; 0 means any that is free [default: 8740, or any if that is taken]
    #[arg(long)]
    port: Option<u16>,
    /// The address to listen on. Whoever can reach it can edit the grammar's files
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    host: IpAddr,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(arguments: &Arguments) -> Result<u8, Fault> {
    let (project, bind) = (arguments.source.project()?, |port| TcpListener::bind((arguments.host, port)));
    let listener = arguments.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let listener = listener.map_err(|error| Fault::Other(format!("cannot listen on {}: {error}", arguments.host)))?;
    if !arguments.host.is_loopback() {
        terminal::say(
            "warning: there is no password, so whoever can reach this address can read and change the grammar's files",
        );
    }
    writeln!(io::stdout(), "The workbench is at http://{}/ (Ctrl-C stops it)", listener.local_addr()?)?;
    Ok(boscage_workbench::serve(listener, project, arguments.settings.interactive_options()).map(|()| 0)?)
}
