//! Rebuilds the library when a file is added to a built-in grammar.

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rerun-if-changed=lexicons");
}
