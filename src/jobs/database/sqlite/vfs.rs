//! Wipes the unused middle of each page of rows on its way into the database's file.
//!
//! When SQLite rearranges a page, old copies of its rows may stay in the gap between the page's list of rows and the rows
//! themselves. `secure_delete` does not know of them, so about one deleted row in 500 could still be read there. SQLite
//! never reads that gap. This is the system's own VFS, which is SQLite's interface to files, with one method wrapped.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ops::Range;
use std::sync::OnceLock;

use libsqlite3_sys::{
    SQLITE_CANTOPEN, SQLITE_IOERR_WRITE, SQLITE_OK, SQLITE_OPEN_MAIN_DB, sqlite3_file, sqlite3_io_methods, sqlite3_vfs,
    sqlite3_vfs_find, sqlite3_vfs_register,
};

const NAME: &CStr = c"ktcover";
/// The first byte of a page that holds a table's rows. Any other page in use starts with a lower type, or with the number of
/// a page, which the `max_page_count` in [`super::SQLITE_SETUP`] keeps below `0x0d000000`.
const TABLE_LEAF: u8 = 0x0d;
const HEADER_BYTES: usize = 8;
const SMALLEST_PAGE_BYTES: usize = 512;

type Open = unsafe extern "C" fn(*mut sqlite3_vfs, *const c_char, *mut sqlite3_file, c_int, *mut c_int) -> c_int;

static SYSTEM_OPEN: OnceLock<Option<Open>> = OnceLock::new();
static METHODS: OnceLock<Methods> = OnceLock::new();

/// What can be done with a database's file.
struct Methods {
    system: &'static sqlite3_io_methods,
    wiping: sqlite3_io_methods,
}

/// Makes the VFS known to SQLite, and gives its name.
pub fn register() -> &'static str {
    SYSTEM_OPEN.get_or_init(|| {
        // SAFETY: a null name asks for the default VFS, which lives as long as the process.
        let system = unsafe { sqlite3_vfs_find(std::ptr::null()).as_ref() }?;
        let wrapped = Box::new(sqlite3_vfs { zName: NAME.as_ptr(), xOpen: Some(open), ..*system });
        // SAFETY: the VFS is never freed, and only SQLite uses it from here on.
        unsafe { sqlite3_vfs_register(Box::into_raw(wrapped), 0) };
        system.xOpen
    });
    NAME.to_str().unwrap_or_default()
}

unsafe extern "C" fn open(
    vfs: *mut sqlite3_vfs,
    name: *const c_char,
    file: *mut sqlite3_file,
    flags: c_int,
    out_flags: *mut c_int,
) -> c_int {
    let Some(system_open) = SYSTEM_OPEN.wait() else { return SQLITE_CANTOPEN };
    // SAFETY: the arguments are SQLite's own, and `vfs` has all the data of the system's.
    let status = unsafe { system_open(vfs, name, file, flags, out_flags) };
    if status == SQLITE_OK && flags & SQLITE_OPEN_MAIN_DB != 0 {
        // SAFETY: the file has just been opened, so it is ours alone, and points to a static table of methods.
        let (file, system) = unsafe { (&mut *file, &*(*file).pMethods) };
        let methods =
            METHODS.get_or_init(|| Methods { system, wiping: sqlite3_io_methods { xWrite: Some(write), ..*system } });
        if std::ptr::eq(system, methods.system) {
            file.pMethods = &raw const methods.wiping;
        }
    }
    status
}

unsafe extern "C" fn write(file: *mut sqlite3_file, data: *const c_void, length: c_int, offset: i64) -> c_int {
    let Some(system_write) = METHODS.wait().system.xWrite else { return SQLITE_IOERR_WRITE };
    // SAFETY: SQLite passes `length` bytes at `data`, which do not change during the call.
    let page = unsafe { std::slice::from_raw_parts(data.cast::<u8>(), length as usize) };
    let mut wiped = Vec::new();
    if let Some(gap) = gap(page, offset) {
        wiped.extend_from_slice(page);
        wiped[gap].fill(0);
    }
    let page = if wiped.is_empty() { page } else { &wiped };
    // SAFETY: the arguments are SQLite's own, but for a copy of the same length.
    unsafe { system_write(file, page.as_ptr().cast(), length, offset) }
}

/// The unallocated region of SQLite's file format, if this is a whole page of a table's rows.
fn gap(page: &[u8], offset: i64) -> Option<Range<usize>> {
    let is_page = page.len() >= SMALLEST_PAGE_BYTES && page.len().is_power_of_two() && offset % page.len() as i64 == 0;
    if !is_page || page[0] != TABLE_LEAF {
        return None;
    }
    let number = |at: usize| usize::from(u16::from_be_bytes([page[at], page[at + 1]]));
    let (rows, first_row) = (number(3), number(5));
    let gap = HEADER_BYTES + 2 * rows..first_row;
    page.get(gap.clone()).map(|_| gap)
}

#[cfg(test)]
mod tests {
    use sqlx::sqlite::SqliteConnectOptions;
    use sqlx::{ConnectOptions, Executor, Row};

    use super::*;

    /// Adds and deletes rows at random, and counts the deleted ones that can still be read in the file.
    async fn remains(options: SqliteConnectOptions) -> usize {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("rows.db");
        let options = options.filename(&path).create_if_missing(true).pragma("secure_delete", "ON");
        let mut connection = options.pragma("synchronous", "OFF").connect().await.unwrap();
        connection.execute("CREATE TABLE rows (id INTEGER PRIMARY KEY, text TEXT)").await.unwrap();
        let (mut random, mut rows, mut remains) = (fastrand::Rng::with_seed(1), Vec::new(), 0);
        for id in 0..3000 {
            let text = format!("<{id:08}>").repeat(random.usize(2..20));
            let insert = sqlx::query("INSERT INTO rows VALUES ($1, $2)").bind(id).bind(&text);
            connection.execute(insert).await.unwrap();
            rows.push((id, text));
            if rows.len() > 200 {
                let (id, text) = rows.remove(random.usize(..rows.len()));
                connection.execute(sqlx::query("DELETE FROM rows WHERE id = $1").bind(id)).await.unwrap();
                let file = std::fs::read(&path).unwrap();
                remains += usize::from(file.windows(10).any(|bytes| bytes == &text.as_bytes()[..10]));
            }
        }
        let mut fresh = SqliteConnectOptions::new().filename(&path).connect().await.unwrap();
        assert_eq!(fresh.fetch_one("PRAGMA integrity_check").await.unwrap().get::<&str, _>(0), "ok");
        assert_eq!(sqlx::query_as::<_, (i32, String)>("SELECT * FROM rows").fetch_all(&mut fresh).await.unwrap(), rows);
        remains
    }

    #[tokio::test]
    async fn the_copies_that_secure_delete_misses_are_wiped_and_no_row_is_harmed() {
        assert!(remains(SqliteConnectOptions::new()).await > 0, "SQLite wipes them itself, so this file can go");
        assert_eq!(remains(SqliteConnectOptions::new().vfs(register())).await, 0);
    }
}
