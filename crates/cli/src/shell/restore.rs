//! Restores the terminal when a signal ends the shell. The line editor does so at every other kind of end.

#[cfg(unix)]
pub fn on_signals() -> std::io::Result<()> {
    use std::io::{Write, stdin, stdout};

    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

    let Ok(modes) = tcgetattr(stdin()) else { return Ok(()) };
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGQUIT, SIGTERM])?;
    let restore = move || {
        if let Some(signal) = signals.forever().next() {
            // The terminal may be gone, and then there is nothing to restore. The sequence ends bracketed pasting.
            let _ = tcsetattr(stdin(), OptionalActions::Now, &modes);
            let _ = stdout().write_all(b"\x1b[?2004l\n");
            std::process::exit(128 + signal);
        }
    };
    std::thread::Builder::new().spawn(restore).map(drop)
}

/// Elsewhere, the shell that started this one sets the console's modes afresh.
#[cfg(not(unix))]
pub fn on_signals() -> std::io::Result<()> {
    Ok(())
}
