//! What fuzzing has found. Each file in `tests/fuzz/finds` is named for its target, and must pass that target's checks.

#[path = "../fuzz/src/exercise.rs"]
mod exercise;

use boscage::Notation;

#[test]
fn each_find_stays_fixed() {
    let finds: Vec<_> = std::fs::read_dir("tests/fuzz/finds").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!finds.is_empty());
    for path in finds {
        println!("{}", path.display());
        let (bytes, extension) = (std::fs::read(&path).unwrap(), path.extension().unwrap().to_str().unwrap());
        let text = String::from_utf8_lossy(&bytes);
        match Notation::from_extension(extension) {
            Some(notation) => exercise::grammar(&text, notation),
            None if extension == "table" => exercise::table(&text),
            None => exercise::inputs(&bytes),
        }
    }
}
