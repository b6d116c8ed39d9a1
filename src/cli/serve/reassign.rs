//! Jobs that a change of keys has put out of reach: telling of them, and `ktcover reassign`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::Fallible;
use super::access::owners_in_file;
use super::settings::DatabaseArgs;
use crate::jobs::{Owner, Store};

/// The name of the owner of the jobs that were made without a key.
const KEYLESS: &str = "keyless";
/// A key's name is this many digits of its hash: enough to tell a server's keys apart.
const NAME_DIGITS: usize = 8;
/// The pause before a database that is down is asked again. The report is not urgent.
const RETRY_PAUSE: Duration = Duration::from_secs(5);

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("to").required(true))]
pub struct Reassign {
    /// Whose jobs to give: `keyless`, or the name that the server's log gives an earlier key
    #[arg(long, value_name = "OWNER")]
    from: String,
    /// A file that holds the one API key that gets them
    #[arg(long, group = "to", value_name = "FILE")]
    to_key_file: Option<PathBuf>,
    /// Give them to whoever may use a server without keys
    #[arg(long, group = "to")]
    to_keyless: bool,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl Reassign {
    pub fn run(self) -> Fallible<()> {
        let to = self.new_owner()?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let given = runtime.block_on(self.give(&to));
        // A look-up of the host that has timed out may still be running.
        runtime.shutdown_background();
        Ok(writeln!(io::stdout(), "Gave {} to the owner {}.", jobs(given?), name(&to))?)
    }

    fn new_owner(&self) -> Fallible<Owner> {
        let Some(file) = &self.to_key_file else { return Ok(Owner::default()) };
        match Vec::from_iter(owners_in_file(file)?).as_slice() {
            [owner] => Ok(owner.clone()),
            several => Err(format!("{} holds {} API keys; give a file with one", file.display(), several.len()).into()),
        }
    }

    async fn give(&self, to: &Owner) -> Fallible<u64> {
        let store = Store::open(&self.database.database_url).await;
        let store = store.map_err(|error| format!("cannot open the database: {error}"))?;
        let owners = store.owners().await?;
        let named: Vec<_> = owners.iter().filter(|(owner, _)| name(owner) == self.from).collect();
        let [(from, _)] = named.as_slice() else {
            // `--from` is not quoted, as it may be a key that was given by mistake.
            let known: Vec<_> =
                owners.iter().map(|(owner, count)| format!("{} ({})", name(owner), jobs(*count))).collect();
            let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            return Err(format!("--from must name one owner of jobs, and this database has {known}").into());
        };
        if from == to {
            return Err("the jobs already belong to that owner".into());
        }
        let given = store.reassign(from, to).await?;
        store.close().await;
        Ok(given)
    }
}

/// Warns of the jobs of each owner that is not among the server's, as soon as the database answers.
pub async fn report_unreachable_jobs(store: Arc<Store>, reachable: HashSet<Owner>) {
    let owners = loop {
        match store.owners().await {
            Ok(owners) => break owners,
            Err(_) => tokio::time::sleep(RETRY_PAUSE).await,
        }
    };
    for (owner, count) in owners.iter().filter(|(owner, _)| !reachable.contains(owner)) {
        let made = if *owner == Owner::default() { "without a key" } else { "with a key that it does not have" };
        let owner = name(owner);
        tracing::warn!(
            owner,
            jobs = count,
            "this server cannot show or delete {} made {made}; see `ktcover reassign --from {owner} --to-key-file FILE`",
            jobs(*count)
        );
    }
}

fn name(owner: &Owner) -> String {
    if *owner == Owner::default() { KEYLESS.to_owned() } else { owner.0.chars().take(NAME_DIGITS).collect() }
}

fn jobs(count: u64) -> String {
    format!("{count} job{}", if count == 1 { "" } else { "s" })
}
