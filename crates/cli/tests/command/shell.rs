//! `boscage shell`, driven through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::support::Folder;

const GRAMMAR: &str = "S -> NP[N=?n] V[N=?n] | S 'and' S
NP[N=?n] -> D[N=?n] N[N=?n]
D -> 'the'
D[N=sg] -> 'a'
N[N=sg] -> 'goat'
N[N=pl] -> 'geese'
V -> 'slept'";

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    keyboard: File,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    /// The shell's end, which stays open so that its modes can be read afterwards.
    line: File,
    child: Child,
}

impl Terminal {
    fn open(folder: &Folder) -> Self {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY;
        let line = File::from(
            rustix::fs::open(ptsname(&master, Vec::new()).unwrap(), flags, rustix::fs::Mode::empty()).unwrap(),
        );
        tcsetwinsize(&line, Winsize { ws_row: 200, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let (end, mut command) =
            (|| line.try_clone().unwrap(), folder.command("shell g.fcfg --history history --color always"));
        let child = command.env("TERM", "xterm").stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let (keyboard, (sender, output)) = (File::from(master), mpsc::channel());
        let (mut reader, mut buffer) = (keyboard.try_clone().unwrap(), [0; 4096]);
        std::thread::spawn(move || {
            while reader
                .read(&mut buffer)
                .is_ok_and(|length| length > 0 && sender.send(buffer[..length].to_vec()).is_ok())
            {}
        });
        let mut terminal = Self { keyboard, output, screen: vt100::Parser::new(200, 100, 0), line, child };
        terminal.enter("", "Type a sentence");
        terminal
    }

    #[track_caller]
    fn until(&mut self, keys: &str, is_ready: impl Fn(&str) -> bool) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        while !is_ready(self.screen.screen().contents().trim_end()) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("after {keys:?}:\n{}", self.screen.screen().contents())
            };
            self.screen.process(&bytes);
        }
    }

    /// Types, and waits for the line being edited to be this.
    #[track_caller]
    fn press(&mut self, keys: &str, line: &str) {
        self.until(keys, |screen| screen.lines().last() == Some(line));
    }

    /// Types, and waits for an answer with these words and for the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, words: &str) {
        let before = self.screen.screen().contents().matches(words).count();
        self.until(keys, |screen| screen.matches(words).count() > before && screen.ends_with("\n>"));
    }

    fn is_cooked(&self) -> bool {
        tcgetattr(&self.line).unwrap().local_modes.contains(LocalModes::ICANON | LocalModes::ECHO)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        drop((self.child.kill(), self.child.wait()));
    }
}

#[test]
fn it_marks_a_dead_word_and_completes() {
    let mut terminal = Terminal::open(&Folder::with("g.fcfg", GRAMMAR));
    terminal.press("a ge", "> a ge   ✗ dead at \"ge\"");
    let (screen, row) = (terminal.screen.screen(), terminal.screen.screen().cursor_position().0);
    assert_eq!([2, 4, 5].map(|column| screen.cell(row, column).unwrap().underline()), [false, true, true]);
    terminal.press("\x7f", "> a g   …");
    terminal.press("\t", "> a goat    …");
    terminal.press("slept", "> a goat slept   ✓ 1 reading");
    terminal.enter("\r", "a  goat  slept");
    terminal.enter("a geese slept\r", "N is sg from \"a\" and pl from \"geese\"");
}

#[test]
fn it_steps_through_readings_and_keeps_a_history() {
    let (folder, sentence) = (Folder::with("g.fcfg", GRAMMAR), "a goat slept and a goat slept and a goat slept");
    let mut terminal = Terminal::open(&folder);
    terminal.enter(&format!("{sentence}\r"), "reading 1");
    terminal.enter("\r", "reading 2");
    terminal.enter("\r", "no further reading");
    terminal.enter(":prev\r", "reading 1");
    assert!(!terminal.is_cooked());
    terminal.keyboard.write_all(b"\x04").unwrap();
    assert!(terminal.child.wait().unwrap().success() && terminal.is_cooked());
    Terminal::open(&folder).press("\x1b[A\x1b[A", &format!("> {sentence}   ✓ 2 readings"));
}

#[test]
fn it_follows_the_file_and_survives_a_broken_edit() {
    let folder = Folder::with("g.fcfg", GRAMMAR);
    let mut terminal = Terminal::open(&folder);
    folder.write("g.fcfg", format!("{GRAMMAR} | 'ran'"));
    terminal.enter("a goat ran\r", "a  goat  ran");
    folder.write("g.fcfg", "S -> [");
    terminal.enter("the geese ran\r", "the  geese  ran");
    assert!(terminal.screen.screen().contents().contains("the last good grammar is still in use"));
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    for signal in [Signal::TERM, Signal::HUP] {
        let mut terminal = Terminal::open(&Folder::with("g.fcfg", GRAMMAR));
        terminal.press("a", "> a   …");
        kill_process(Pid::from_child(&terminal.child), signal).unwrap();
        assert!(!terminal.child.wait().unwrap().success() && terminal.is_cooked());
    }
}
