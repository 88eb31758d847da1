//! The `boscage` command.

fn main() -> std::process::ExitCode {
    boscage_cli::run(std::env::args_os()).into()
}
