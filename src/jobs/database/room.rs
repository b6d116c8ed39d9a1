//! Whether a PostgreSQL server's disk has room.
//!
//! An update of a row does not tell, since it fits in pages and a log that the database has already. So this writes a
//! temporary file, which needs new space and gives it back, and which also meets any quota.

use super::error::StoreError;
use super::session::Session;

/// Room for some hundred small jobs, and little enough to write at every check.
const ROOM_BYTES: usize = 1 << 20;
/// PostgreSQL is made to hold that much in rows of this size, which are too short for it to compress.
const ROW_BYTES: usize = 1024;

/// A query's rows go to a file once they pass `work_mem`. With no tablespace for such files, it is the database's own.
const SPILL_SETUP: &str = "SELECT set_config('work_mem', '64kB', true), set_config('temp_tablespaces', '', true)";
const SPILL: &str = "SELECT count(*) FROM unnest(array_fill(repeat('x', $1), ARRAY[$2]))";
/// The code of a query that passed `temp_file_limit`, which says nothing of the disk.
const LIMIT_EXCEEDED: &str = "53400";

/// Tries the disk of a PostgreSQL server. Any role may do this, and it leaves nothing to vacuum.
pub async fn on_server(mut transaction: Session) -> Result<(), StoreError> {
    transaction.run(sqlx::query(SPILL_SETUP)).await?;
    match transaction.run(sqlx::query(SPILL).bind(ROW_BYTES as i32).bind((ROOM_BYTES / ROW_BYTES) as i32)).await {
        Ok(_) => transaction.commit().await,
        Err(error) if error.code() == LIMIT_EXCEEDED => Ok(()),
        // A lost connection or a shutdown is not the disk's fault.
        Err(error) if matches!(error.code().get(..2), None | Some("08" | "57")) => Err(error),
        Err(error) => Err(StoreError::NoRoom(error.message().to_owned())),
    }
}
