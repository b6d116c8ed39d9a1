//! The service's commands, and the life of a server or a worker.

mod access;
mod port;
mod reassign;
mod settings;

use std::io::IsTerminal;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use tokio::signal::unix::{SignalKind, signal};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::http::{self, App, Limits};
use crate::jobs::child::{Children, run_child};
use crate::jobs::{Shutdown, Store, run_workers};
use crate::parallel::cores;
use access::AccessArgs;
use reassign::Reassign;
use settings::{DatabaseArgs, LimitArgs, LogArgs, LogFormat, WorkArgs};

/// The longest that a shutdown takes. It is less than the 10 s that container engines allow.
const SHUTDOWN_LIMIT: Duration = Duration::from_secs(8);
/// The open files that a process asks for at least. macOS allows no more.
const WANTED_FILES: libc::rlim_t = 10_240;
/// Connections get half of the open files. The rest are for solvers' pipes, the database and health probes.
const FILES_PER_CONNECTION: libc::rlim_t = 2;

/// The commands that run the service.
#[derive(Debug, clap::Subcommand)]
pub enum ServiceCommand {
    /// Run the HTTP service, with workers
    Serve {
        /// The address to listen on
        #[arg(long, env = "KTCOVER_BIND", default_value = "127.0.0.1:8080", value_name = "HOST:PORT")]
        bind: String,
        #[command(flatten)]
        database: DatabaseArgs,
        #[command(flatten)]
        process: ProcessArgs,
        #[command(flatten)]
        limits: LimitArgs,
    },
    /// Run jobs from a database that a server fills
    Worker {
        /// postgres://…, with any password in PGPASSWORD, or sqlite://PATH on the server's machine
        #[arg(long, env = "KTCOVER_DATABASE_URL", hide_env_values = true, value_name = "URL")]
        database_url: String,
        /// Serve /healthz, /readyz and /metrics on this address
        #[arg(long, env = "KTCOVER_STATUS_BIND", value_name = "HOST:PORT")]
        status_bind: Option<String>,
        #[command(flatten)]
        process: ProcessArgs,
    },
    /// Make the database's tables, or bring them up to date, and exit
    Migrate(DatabaseArgs),
    /// Give the jobs that were made without a key, or with an earlier key, to an API key
    Reassign(Reassign),
    /// Do the work of the server or worker that started this process
    #[command(hide = true)]
    Child { version: String, memory_limit: u64 },
}

/// The settings that servers and workers share.
#[derive(Debug, clap::Args)]
pub struct ProcessArgs {
    #[command(flatten)]
    work: WorkArgs,
    #[command(flatten)]
    log: LogArgs,
    #[command(flatten)]
    access: AccessArgs,
}

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

impl ServiceCommand {
    /// A server or a worker runs until SIGTERM or Ctrl-C.
    pub fn run(self) -> ExitCode {
        let outcome = match self {
            Self::Serve { bind, database: DatabaseArgs { database_url }, process, limits } => {
                Service { database_url, bind: Some(bind), role: Role::Server, process, limits }.run()
            }
            Self::Worker { process, .. } if process.work.workers == Some(0) => {
                Err("--workers must be at least 1".into())
            }
            Self::Worker { database_url, status_bind: bind, process } => {
                Service { database_url, bind, role: Role::Worker, process, limits: LimitArgs::default() }.run()
            }
            Self::Migrate(database) => super::migrate::run(&database.database_url),
            Self::Reassign(command) => command.run(),
            Self::Child { version, .. } if version != env!("CARGO_PKG_VERSION") => {
                Err("the program was replaced by another version; restart the service".into())
            }
            Self::Child { memory_limit, .. } => run_child(memory_limit).map_err(Into::into),
        };
        outcome.map_or_else(
            |error| {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            },
            |()| ExitCode::SUCCESS,
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Server,
    /// Its routes tell nothing of any job.
    Worker,
}

struct Service {
    database_url: String,
    bind: Option<String>,
    role: Role,
    process: ProcessArgs,
    limits: LimitArgs,
}

impl Service {
    fn run(self) -> Fallible<()> {
        start_logging(&self.process.log);
        let mut limits = self.limits.limits();
        let allowed_connections = raise_limits(limits.max_connections);
        if self.role == Role::Server && allowed_connections < limits.max_connections {
            tracing::warn!("the system's limit on open files lowers --max-connections to {allowed_connections}");
        }
        limits.max_connections = allowed_connections;
        keep_freed_memory();
        // More threads than a small machine has cores, so that copying one large body holds up nobody.
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(cores().clamp(3, 8)).enable_all().build()?;
        let outcome = runtime.block_on(self.serve(limits));
        runtime.shutdown_background();
        outcome
    }

    async fn serve(self, limits: Limits) -> Fallible<()> {
        let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
        let mut told_to_stop = async || {
            tokio::select! {
                _ = terminate.recv() => {}
                _ = interrupt.recv() => {}
            }
        };
        let (mut door, mut twin) = (None, None);
        if let Some(bind) = &self.bind {
            let address = port::resolve(bind)?;
            let access = self.process.access.access(address, self.role)?;
            let listener = port::listen(address).map_err(|error| format!("cannot listen on {address}: {error}"))?;
            twin = port::hold_twin(listener.local_addr()?)?;
            door = Some((listener, access));
        }
        let store =
            Store::open(&self.database_url).await.map_err(|error| format!("cannot open the database: {error}"))?;
        let (settings, shutdown) = (self.process.work.settings(), Shutdown::new());
        let memory_limit = self.process.work.memory_limit();
        let children = Arc::new(Children::new(memory_limit, settings.workers + 4)?);

        let mut server = None;
        if let Some((listener, access)) = door {
            if self.role == Role::Server {
                tokio::spawn(reassign::report_unreachable_jobs(store.clone(), access.owners()));
            }
            let app = App::new(store.clone(), children.clone(), access, limits, shutdown.clone());
            let router = if self.role == Role::Server { app.api() } else { app.status() };
            let address = listener.local_addr()?;
            server = Some(tokio::spawn(http::serve(app, listener, router)));
            tracing::info!(workers = settings.workers, memory_limit, "listening on http://{address}");
        } else {
            tracing::info!(workers = settings.workers, memory_limit, "waiting for jobs");
        }
        let mut workers = tokio::spawn(run_workers(store.clone(), children, settings, shutdown.clone()));
        tokio::select! {
            () = told_to_stop() => {}
            _ = &mut workers => return Err("the workers have stopped".into()),
        }

        tracing::info!("shutting down");
        // The next server may take the port as soon as this one stops listening.
        drop(twin);
        shutdown.begin();
        let wind_down = async {
            let _ = workers.await;
            if let Some(server) = server {
                let _ = server.await;
            }
            store.close().await;
        };
        tokio::select! {
            _ = tokio::time::timeout(SHUTDOWN_LIMIT, wind_down) => {}
            () = told_to_stop() => {}
        }
        Ok(())
    }
}

fn start_logging(settings: &LogArgs) {
    // Only our own events: the database driver's can quote parts of its URL.
    let filter = Targets::new().with_target(env!("CARGO_CRATE_NAME"), settings.log_level);
    let on_terminal = std::io::stderr().is_terminal();
    // A log on a full disk must not bring the service down.
    let layer =
        tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_target(false).log_internal_errors(false);
    let layer = match settings.log_format.unwrap_or(if on_terminal { LogFormat::Text } else { LogFormat::Json }) {
        LogFormat::Text => layer.with_ansi(on_terminal).boxed(),
        LogFormat::Json => layer.json().flatten_event(true).boxed(),
    };
    tracing_subscriber::registry().with(layer).with(filter).init();
}

/// Makes room for `connections`, and gives how many of them the system allows. It also makes a file-size limit an error
/// to report, like a full disk.
fn raise_limits(connections: u32) -> u32 {
    let wanted = WANTED_FILES.max(libc::rlim_t::from(connections) * FILES_PER_CONNECTION);
    let mut files = libc::rlimit { rlim_cur: wanted, rlim_max: wanted };
    // SAFETY: these calls change only this process's own settings, and `files` outlives them.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        if libc::getrlimit(libc::RLIMIT_NOFILE, &raw mut files) == 0 {
            let raised = libc::rlimit { rlim_cur: files.rlim_cur.max(files.rlim_max.min(wanted)), ..files };
            if libc::setrlimit(libc::RLIMIT_NOFILE, &raw const raised) == 0 {
                files = raised;
            }
        }
    }
    connections.min((files.rlim_cur / FILES_PER_CONNECTION).try_into().unwrap_or(u32::MAX))
}

/// SQLite takes some 100 KB from the C library for each temporary table of a statement. By default glibc gives that back
/// to the system at once, and the next statement faults it in again.
fn keep_freed_memory() {
    #[cfg(target_env = "gnu")]
    {
        /// The free bytes that a heap keeps, and the size from which a block is mapped by itself.
        const KEPT_BYTES: i32 = 2 << 20;
        // SAFETY: these calls change only this process's own settings.
        unsafe {
            libc::mallopt(libc::M_TRIM_THRESHOLD, KEPT_BYTES);
            libc::mallopt(libc::M_MMAP_THRESHOLD, KEPT_BYTES);
        }
    }
}
