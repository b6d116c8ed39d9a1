//! Other programs beside ktcover: GLPK, CBC, HiGHS and CaDiCaL read its models, Graphviz draws its covers, and nauty
//! feeds it graphs.
//!
//! Needs Debian's glpk-utils, coinor-cbc, cadical, graphviz and nauty. Run it with `cargo test --test exports`.

mod drawings;
#[path = "../cli/legend.rs"]
mod legend;
mod refutations;
#[path = "../cli/run.rs"]
mod run;
#[path = "../certificates/stored.rs"]
mod stored;

use std::ffi::CString;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

use run::ktcover;

fn outside(program: &str, arguments: &[&str], folder: &Path) -> Output {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    output.unwrap_or_else(|error| {
        panic!("{program}: {error}; install glpk-utils, coinor-cbc, cadical, graphviz and nauty")
    })
}

/// Seeded requests with t from 1 to 3, weights from 0 to 3, and labels that look like the formats' keywords.
fn requests() -> Vec<String> {
    let odd = ["End\nEnd", "*\\ ENDATA", "p cnf 1 1\r0", "é\"𝄞", &"long ".repeat(400)];
    let label = |v: usize| odd.get(v).map_or(json!(v), |text| json!(text));
    let mut random = fastrand::Rng::with_seed(5);
    let mut request = |t: usize| {
        let n = random.usize(6..12);
        let pairs = (0..n).flat_map(|v| (0..v).map(move |u| [u, v]));
        let edges: Vec<[Value; 2]> = pairs.filter(|_| random.f64() < 0.6).map(|edge| edge.map(label)).collect();
        let vertices: Vec<Value> = (0..n).map(label).collect();
        let weighted = match t {
            1 => vertices.iter().map(|v| json!([v])).collect(),
            2 => edges.iter().map(|edge| json!(edge)).collect(),
            _ => Vec::new(),
        };
        let weights: Vec<Value> = weighted.iter().map(|k| json!({"clique": k, "weight": random.u8(..4)})).collect();
        let graph = json!({"vertices": vertices, "edges": edges});
        json!({"graph": graph, "t": t, "weights": weights, "default_weight": random.u8(1..3)})
    };
    let mut requests: Vec<Value> = (0..18).map(|index| request(1 + index % 3)).collect();
    // Large weights, no t-clique at all, and a cover above the fractional bound and the packing.
    requests
        .push(json!({"graph": {"edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]]}, "t": 1, "default_weight": 1001}));
    requests.push(json!({"graph": {"edges": [[0, 1]]}, "t": 3}));
    requests.push(json!({"graph": {"edges": [[0, 1], [2, 3], [4, 5], [6, 7]]}, "complement": true}));
    requests.iter().map(Value::to_string).collect()
}

fn optimum(request: &str, problem: &str) -> u64 {
    let result = ktcover(&format!("solve - --problem {problem} --output json"), request).documents().remove(0);
    assert_eq!(result["status"], "optimal");
    result["value"].as_u64().unwrap()
}

fn export(request: &str, options: &str, file: &Path) {
    let run = ktcover(&format!("model - {options}"), request);
    assert_eq!(run.code, Some(0), "{}", run.errors);
    std::fs::write(file, run.out).unwrap();
}

/// The optimum that GLPK or CBC writes to the file `found`.
fn optimum_by(program: &str, arguments: &str, folder: &Path) -> f64 {
    let log = outside(program, &arguments.split(' ').collect::<Vec<_>>(), folder).stdout;
    let context = format!("{program} {arguments}:\n{}", String::from_utf8_lossy(&log));
    let found = std::fs::read_to_string(folder.join("found")).expect(&context);
    std::fs::remove_file(folder.join("found")).unwrap();
    let is_optimum = |line: &&str| line.starts_with("Optimal") || line.starts_with("s mip") && line.contains(" o ");
    found.lines().find(is_optimum).expect(&context).rsplit(' ').next().unwrap().parse().unwrap()
}

/// The optimum that HiGHS finds, with its own reader of the file.
fn optimum_by_highs(file: &Path) -> f64 {
    let file = CString::new(file.to_str().unwrap()).unwrap();
    // SAFETY: the handle is used only between its creation and its destruction, and both texts end in a zero.
    unsafe {
        let highs = highs_sys::Highs_create();
        highs_sys::Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
        assert_ne!(highs_sys::Highs_readModel(highs, file.as_ptr()), highs_sys::STATUS_ERROR);
        highs_sys::Highs_run(highs);
        assert_eq!(highs_sys::Highs_getModelStatus(highs), highs_sys::MODEL_STATUS_OPTIMAL);
        let value = highs_sys::Highs_getObjectiveValue(highs);
        highs_sys::Highs_destroy(highs);
        value.round()
    }
}

#[test]
fn glpk_cbc_and_highs_find_the_same_optimum_in_lp_and_mps() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (request, problem) in requests().iter().flat_map(|request| [(request, "cover"), (request, "packing")]) {
        let value = optimum(request, problem) as f64;
        for (format, glpk_readers) in [("lp", &["lp"][..]), ("mps", &["mps", "freemps"])] {
            let name = format!("m.{format}");
            export(request, &format!("--problem {problem} --output {format}"), &folder.join(&name));
            let mut found = vec![optimum_by("cbc", &format!("{name} solve solu found"), folder)];
            found.push(optimum_by_highs(&folder.join(&name)));
            for reader in glpk_readers {
                found.push(optimum_by("glpsol", &format!("--{reader} {name} -w found"), folder));
            }
            let expected = if (problem, format) == ("packing", "mps") { -value } else { value };
            assert_eq!(found, vec![expected; found.len()], "the {problem} as {format} of {request}");
        }
    }
}

#[test]
fn cadical_satisfies_the_formula_from_the_optimum_up_and_its_model_is_a_cover() {
    let folder = tempfile::tempdir().unwrap();
    let (formula, cover) = (folder.path().join("m.cnf"), folder.path().join("cover.json"));
    for request in requests() {
        let least = optimum(&request, "cover");
        for theta in [0, least.saturating_sub(1), least, least + 1, u64::MAX] {
            export(&request, &format!("--output cnf --theta {theta}"), &formula);
            let run = outside("cadical", &["-q", "m.cnf"], folder.path());
            assert_eq!(run.status.code(), Some(if theta < least { 20 } else { 10 }), "theta = {theta} on {request}");
            if theta >= least {
                let cliques =
                    chosen(&std::fs::read_to_string(&formula).unwrap(), &String::from_utf8(run.stdout).unwrap());
                std::fs::write(&cover, json!(cliques).to_string()).unwrap();
                let verdict = ktcover(&format!("verify - {} --output json", cover.display()), &request).documents();
                assert!(verdict[0]["value"].as_u64().unwrap() <= theta);
            }
        }
    }
}

#[test]
fn cadical_satisfies_a_packings_formula_up_to_the_optimum() {
    let folder = tempfile::tempdir().unwrap();
    for request in requests() {
        let most = optimum(&request, "packing");
        for theta in [0, most, most + 1, u64::MAX] {
            export(&request, &format!("--problem packing --output cnf --theta {theta}"), &folder.path().join("m.cnf"));
            let run = outside("cadical", &["-q", "m.cnf"], folder.path());
            assert_eq!(run.status.code(), Some(if theta > most { 20 } else { 10 }), "theta = {theta} on {request}");
        }
    }
}

/// The cliques that the true variables add to, by the formula's comments.
fn chosen(formula: &str, model: &str) -> Vec<Value> {
    let names = legend::read(formula);
    let taken = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        ["c", variable, "adds", times, "to", name] if model.split_whitespace().any(|word| word == variable) => {
            Some(json!({"vertices": names[name], "multiplicity": times.parse::<u64>().unwrap()}))
        }
        _ => None,
    };
    formula.lines().filter_map(taken).collect()
}

#[test]
fn among_all_graphs_on_eight_vertices_only_the_turan_graph_needs_18_cliques() {
    for format in ["-g", "-s"] {
        let graphs = outside("nauty-geng", &["-q", format, "8"], Path::new(".")).stdout;
        let results = ktcover("solve - -t 3 --output json", &graphs).documents();
        let inputs = results.iter().map(|result| result["input"].as_str().unwrap());
        assert!(results.len() == 12_346 && inputs.eq(str::from_utf8(&graphs).unwrap().lines()));
        let largest: Vec<&Value> = results.iter().filter(|result| result["value"].as_u64().unwrap() >= 18).collect();
        assert_eq!(largest.len(), 1);
        assert_eq!((&largest[0]["value"], &largest[0]["graph"]["edges"]), (&json!(18), &json!(21)));
    }
}
