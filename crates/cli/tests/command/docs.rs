//! Replays the examples in the manual. A block marked `file=NAME` is saved, and each command in a `console` block must
//! print what follows it. A `⇥` stands for a tab.

use crate::support::{Folder, project};

#[test]
fn the_examples_print_what_the_manual_says() {
    let pages = std::fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")).chain([project("README.md")]);
    let mut commands = 0;
    for page in pages {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap().replace('\r', ""), Folder::new());
        for block in text.split("\n```").skip(1).step_by(2) {
            let (info, body) = block.split_once('\n').unwrap();
            if let Some((_, name)) = info.split_once(" file=") {
                folder.write(name, format!("{}\n", body.replace("⇥", "\t")));
            } else if info == "console" {
                for example in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                    let (command, input) = command.split_once(" < ").unwrap_or((command, ""));
                    let input = if input.is_empty() { Vec::new() } else { std::fs::read(folder.path(input)).unwrap() };
                    let ran = folder.feed(command.strip_prefix("boscage ").unwrap(), input);
                    let printed = format!("{}{}", ran.err, ran.out).replace('\t', "⇥");
                    assert!(printed.trim_end() == expected.trim_end(), "{}: {command}\n{printed}", page.display());
                    commands += 1;
                }
            }
        }
    }
    assert!(commands > 10);
}
