//! A SQLite database's files, which only their owner may read.

use std::fs::{self, DirBuilder, File, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use crate::jobs::StoreError;

/// What follows the database's name in the names of the files beside it.
pub const LOG: &str = "-wal";
pub const RESERVE: &str = "-reserve";
const SUFFIXES: [&str; 5] = ["", LOG, "-shm", "-journal", RESERVE];

const FILE_MODE: u32 = 0o600;
const FOLDER_MODE: u32 = 0o700;
/// The bits of a mode that are about the group and everyone else.
const OTHERS: u32 = 0o077;

#[derive(Clone, Debug)]
pub struct Files {
    /// The real file. SQLite keeps the others beside it, and not beside a link to it.
    database: PathBuf,
}

impl Files {
    /// Makes the database's file, whose mode SQLite gives to each file that it makes beside it, and closes to others those
    /// that exist. This must come before the process connects, since closing the file drops SQLite's locks on it.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let path = std::path::absolute(path)?;
        if let Some(folder) = path.parent() {
            DirBuilder::new().recursive(true).mode(FOLDER_MODE).create(folder)?;
        }
        if !path.try_exists()? {
            open_private(&path)?;
        }
        let files = Self { database: path.canonicalize()? };
        for path in SUFFIXES.map(|suffix| files.path(suffix)) {
            match close_to_others(&path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    return Err(StoreError::Setup(format!(
                        "{} is open to other accounts, and cannot be made private ({error}); run ktcover as its owner",
                        path.display()
                    )));
                }
                _ => {}
            }
        }
        Ok(files)
    }

    pub fn database(&self) -> &Path {
        &self.database
    }

    pub fn path(&self, suffix: &str) -> PathBuf {
        let mut path = self.database.clone().into_os_string();
        path.push(suffix);
        path.into()
    }

    /// The length of one of the files, or 0 if it is missing.
    pub fn size(&self, suffix: &str) -> u64 {
        fs::metadata(self.path(suffix)).map_or(0, |file| file.len())
    }

    /// The bytes that are free on their disk. A disk that does not tell is taken to have room.
    pub fn free_bytes(&self) -> u64 {
        let stats = fs4::statvfs(&self.database).ok().filter(|stats| stats.total_space() > 0);
        stats.map_or(u64::MAX, |stats| stats.available_space())
    }
}

/// Opens a file for appending. If it is new, nobody else can ever have opened it.
pub fn open_private(path: &Path) -> io::Result<File> {
    let file = File::options().append(true).create(true).mode(FILE_MODE).open(path)?;
    // A umask can also take the owner's rights away.
    if file.metadata()?.permissions().mode() & FILE_MODE != FILE_MODE {
        file.set_permissions(Permissions::from_mode(FILE_MODE))?;
    }
    Ok(file)
}

fn close_to_others(path: &Path) -> io::Result<()> {
    let file = fs::symlink_metadata(path)?;
    let mode = file.permissions().mode();
    if file.is_file() && mode & OTHERS != 0 {
        fs::set_permissions(path, Permissions::from_mode(mode & FILE_MODE))?;
    }
    Ok(())
}
