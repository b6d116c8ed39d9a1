//! What happens on a terminal: the progress line, Ctrl-C, and control characters.

use std::fs::File;
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::Child;
use std::ptr::null_mut;

use serde_json::json;

use crate::run::{Ended, command, ktcover};
use crate::{file, random_graph};

/// A new terminal: its screen, and the end that a program writes to.
fn terminal() -> (File, OwnedFd) {
    let (mut screen, mut program) = (0, 0);
    // SAFETY: the first two pointers are to live integers, and the others may be null. The descriptors are new.
    unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut program, null_mut(), null_mut(), null_mut()), 0);
        (File::from_raw_fd(screen), OwnedFd::from_raw_fd(program))
    }
}

fn read_until(screen: &mut File, wanted: &str) -> String {
    let (mut shown, mut buffer) = (String::new(), [0; 4096]);
    while !shown.contains(wanted) {
        let length = screen.read(&mut buffer).unwrap_or(0);
        assert!(length > 0, "{wanted:?} is not in {shown:?}");
        shown += &String::from_utf8_lossy(&buffer[..length]);
    }
    shown
}

fn signal(child: &Child, signal: i32) {
    // SAFETY: `kill` has no preconditions, and the child has not been reaped.
    assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
}

/// A solve that cannot finish, once its progress line shows a cover.
fn long_solve(vertices: u32) -> (Child, File) {
    let (graph, (mut screen, program)) = (file(random_graph(vertices)), terminal());
    let mut solve = command("solve --time-limit 600 --threads 1 --output json");
    let child = solve.arg(graph.path()).env("TERM", "xterm").stderr(program).spawn().unwrap();
    drop(solve);
    read_until(&mut screen, "best ");
    (child, screen)
}

#[test]
fn a_signal_prints_the_best_answer_so_far() {
    for number in [libc::SIGINT, libc::SIGTERM] {
        let (child, _screen) = long_solve(100);
        signal(&child, number);
        let result = Ended::of(child).documents().remove(0);
        assert_eq!((&result["status"], &result["stopped_by"]), (&json!("feasible"), &json!("cancel")));
    }
}

#[test]
fn a_second_ctrl_c_quits() {
    // The answer is larger than a pipe, and is not read, so the process is still there for the second signal.
    let (mut child, _screen) = long_solve(300);
    while child.try_wait().unwrap().is_none() {
        signal(&child, libc::SIGINT);
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_pipe_gets_no_progress_line() {
    let run = ktcover("solve - --time-limit 1 --threads 1 --output json", random_graph(100));
    assert_eq!(run.documents()[0]["stopped_by"], "time_limit");
    assert!(run.errors.lines().all(|line| line.starts_with("warning: ")), "{:?}", run.errors);
}

#[test]
fn the_log_takes_the_place_of_the_progress_line() {
    let (graph, (mut screen, program)) = (file(random_graph(100)), terminal());
    let mut solve = command("solve --verbose --time-limit 2 --threads 1");
    let child = solve.arg(graph.path()).env("TERM", "xterm").stderr(program).spawn().unwrap();
    drop(solve);
    let mut shown = Vec::new();
    // Once the program has closed the terminal, Linux ends the reading with an error.
    let _ = screen.read_to_end(&mut shown);
    let shown = String::from_utf8(shown).unwrap();
    assert!(Ended::of(child).out.contains("stopped by time_limit"));
    assert!(shown.contains("checked the answer in ") && !shown.contains('\u{1b}'), "{shown:?}");
}

#[test]
fn control_characters_in_labels_do_not_reach_a_terminal() {
    let label = "a\u{1b}[2J\u{9b}\u{7}z";
    let graph = file(json!({"graph": {"edges": [[label, "b"]]}}).to_string());
    for arguments in ["solve", "solve --output json", "solve --output csv", "solve --output dot", "analyze"] {
        let (mut screen, program) = terminal();
        let mut child = command(arguments).arg(graph.path()).stdout(program).spawn().unwrap();
        let shown = read_until(&mut screen, "[2J");
        assert!(child.wait().unwrap().success());
        assert!(!shown.contains(['\u{1b}', '\u{9b}', '\u{7}']), "{arguments}: {shown:?}");
    }
    let request = json!({"graph": {"edges": [["a", "b"]]}, "weights": [{"clique": [label, "b"], "weight": 1}]});
    let errors = ktcover("solve -", request.to_string()).errors;
    assert!(errors.contains("[2J") && !errors.contains(['\u{1b}', '\u{9b}', '\u{7}']), "{errors:?}");
}
