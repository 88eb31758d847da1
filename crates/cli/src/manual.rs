//! `boscage completions` and `boscage man`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use crate::Arguments;
use crate::fault::Fault;

pub fn completions(shell: clap_complete::Shell) -> Result<u8, Fault> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "boscage", &mut script);
    Ok(io::stdout().write_all(&script).map(|()| 0)?)
}

/// One page, with a section for each command.
pub fn page() -> Result<u8, Fault> {
    let (mut command, out) = (Arguments::command().disable_help_subcommand(true), &mut io::stdout().lock());
    command.build();
    let whole = Man::new(command.clone());
    [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_options_section]
        .iter()
        .try_for_each(|render| render(&whole, out))?;
    for own in command.get_subcommands() {
        writeln!(out, ".SH \"BOSCAGE {}\"\n{}.", own.get_name().to_uppercase(), own.get_about().unwrap_or_default())?;
        let (man, mut text) = (Man::new(own.clone()), Vec::new());
        man.render_synopsis_section(&mut text).and_then(|()| man.render_options_section(&mut text))?;
        out.write_all(String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    writeln!(
        out,
        ".SH \"EXIT STATUS\"\n0 when the run finished; 1 for a mismatch in a test, or as \\-\\-strict asks; 2 for a bad call, grammar or input."
    )?;
    Ok(0)
}
