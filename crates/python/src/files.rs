//! Records what a grammar asks of the disk, so that another machine can load it with no disk.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use boscage_notation::{Disk, Files};

/// Each file's bytes; the file that each name in a file means; and each file's identity.
///
/// Paths are kept as strings, since the machine that replays them may split paths in another way.
pub type Record = (BTreeMap<OsString, Vec<u8>>, BTreeMap<(OsString, String), OsString>, BTreeMap<OsString, OsString>);

/// The disk, with every answer kept.
#[derive(Default)]
pub struct Recorder(pub RefCell<Record>);

impl Files for Recorder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Disk.read(path).inspect(|bytes| drop(self.0.borrow_mut().0.insert(path.into(), bytes.clone())))
    }

    fn resolve(&self, from: &Path, name: &str) -> PathBuf {
        let path = Disk.resolve(from, name);
        self.0.borrow_mut().1.insert((from.into(), name.to_owned()), path.clone().into());
        path
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let identity = Disk.identity(path);
        self.0.borrow_mut().2.insert(path.into(), identity.clone().into());
        identity
    }
}

/// Gives the answers that were recorded.
pub struct Replayer(pub Record);

impl Files for Replayer {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.0.get(path.as_os_str()).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn resolve(&self, from: &Path, name: &str) -> PathBuf {
        self.0.1.get(&(from.into(), name.to_owned())).map_or_else(|| name.into(), PathBuf::from)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.0.2.get(path.as_os_str()).map_or_else(|| path.to_owned(), PathBuf::from)
    }
}
