//! Jobs that are submitted while everything that handles them is killed.

use std::sync::Mutex;
use std::thread::sleep;
use std::time::Duration;

use super::client::Client;
use super::database::Database;
use super::graphs::{assert_covers, cycle, hard};
use super::process::Process;
use super::{eventually, until};

const JOBS: usize = 200;
/// The kills are not the jobs' fault, so however often one is hit, it must not be given up.
const FLAGS: &str = "--workers 2 --lease 1 --max-attempts 1000";

/// Submits jobs while it kills servers, workers and solvers, and calls `outage` twice. Each must end once, and well.
pub fn weather(database: &Database, outage: impl Fn()) {
    let start = |place: usize| if place < 2 { database.server(FLAGS) } else { database.worker(FLAGS) };
    let mut processes: Vec<Process> = (0..4).map(start).collect();
    record_endings(database);
    let servers = Mutex::new([(*processes[0]).clone(), (*processes[1]).clone()]);
    let submitted = Mutex::new(Vec::new());

    std::thread::scope(|scope| {
        let submitter = scope.spawn(|| {
            for number in 0..JOBS {
                let job = submit(number, || servers.lock().unwrap()[fastrand::usize(..2)].clone());
                submitted.lock().unwrap().push(job);
                sleep(Duration::from_millis(20));
            }
        });
        let (mut random, mut outages) = (fastrand::Rng::with_seed(6), 0);
        while !submitter.is_finished() {
            sleep(Duration::from_millis(random.u64(50..250)));
            let place = random.usize(..4);
            if random.bool() {
                processes[place].signal_children(libc::SIGKILL);
            } else {
                processes[place].kill();
                processes[place] = start(place);
                if let Some(server) = servers.lock().unwrap().get_mut(place) {
                    *server = (*processes[place]).clone();
                }
            }
            if outages < 2 && submitted.lock().unwrap().len() > (outages + 1) * JOBS / 3 {
                outage();
                outages += 1;
            }
        }
        assert_eq!(outages, 2);
    });

    until("the server is ready", || processes[0].get("/readyz").status == 200);
    for (number, job) in submitted.into_inner().unwrap().iter().enumerate() {
        let job = processes[0].ended(job);
        assert_eq!(job["state"], "succeeded", "{job}");
        assert_covers(&job["result"], &graph(number));
        if !is_slow(number) {
            assert_eq!((&job["result"]["value"], &job["result"]["certified"]), (&(number + 4).into(), &true.into()));
        }
    }
    let counts = ["jobs", "endings", "(SELECT DISTINCT id FROM endings) AS ended"].map(|rows| database.count(rows));
    assert_eq!(counts, [JOBS as i64; 3], "jobs, endings, and jobs that ended");
    let interrupted = database.count("jobs WHERE attempts > 1");
    assert!(interrupted > 0, "no kill hit a running job");
    println!("{interrupted} of {JOBS} jobs were interrupted");
}

/// Some jobs last long enough to be hit.
fn is_slow(number: usize) -> bool {
    number.is_multiple_of(5)
}

fn graph(number: usize) -> String {
    if is_slow(number) { hard() } else { cycle(number + 4) }
}

/// Sends the job until a server accepts it, as a careful client would.
fn submit(number: usize, any_server: impl Fn() -> Client) -> String {
    let path = if is_slow(number) { "/cover?threads=1&time_limit=0.3" } else { "/cover" };
    eventually("a server accepts the job", || {
        let client = any_server().with("idempotency-key", &number.to_string());
        let reply = client.try_send("POST", path, graph(number).as_bytes()).ok().filter(|reply| reply.status != 503)?;
        Some(reply.expect(202).header("location").to_owned())
    })
}

/// Makes the database itself note each write that leaves a job ended.
fn record_endings(database: &Database) {
    let when = "AFTER UPDATE ON jobs FOR EACH ROW WHEN (NEW.state NOT IN ('queued', 'running'))";
    let note = "INSERT INTO endings VALUES (NEW.id);";
    database.run("CREATE TABLE endings (id TEXT)");
    database.run(&if database.is_postgres() {
        format!(
            "CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN {note} RETURN NEW; END';
            CREATE TRIGGER ending {when} EXECUTE FUNCTION note()"
        )
    } else {
        format!("CREATE TRIGGER ending {when} BEGIN {note} END")
    });
}
