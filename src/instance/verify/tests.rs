//! The forms of document that can be verified. `tests/certificates` has the claims of a result.

use super::*;
use crate::instance::Request;

const GRAPH: &str = r##"[["a", "b"], ["b", "7"], ["a", "7"], ["7", "New York"], ["#x", "a"]]"##;

fn verdict_on(graph: &str, goal: Option<Goal>, document: impl AsRef<[u8]>) -> Result<Verdict, Error> {
    let request = Request { body: graph.as_bytes(), ..Request::default() };
    Verification::read(request, goal, Some(document.as_ref()), |_| {})?.verdict()
}

fn verdict(document: impl AsRef<[u8]>) -> Result<Verdict, Error> {
    verdict_on(&format!(r#"{{"graph": {GRAPH}, "t": 2}}"#), None, document)
}

const RESULT: &str = r##"{"problem": "cover", "t": 2, "status": "optimal", "value": 3, "bound": 3, "certified_bound": 0,
    "certified": false, "packing": {"value": 0, "cliques": []}, "graph": {"vertices": 5, "edges": 5},
    "cover": {"cost": 3, "cliques": [{"vertices": ["a", "b", 7], "multiplicity": 1},
        {"vertices": ["7", "New York"], "multiplicity": 1}, {"vertices": ["#x", "a"], "multiplicity": 1}]},
    "methods": [], "warnings": [], "seconds": 0}"##;

#[test]
fn lists_of_cliques_are_read_as_other_tools_write_them() {
    for document in [
        r##"[["a", "b", 7], ["7", "New York"], ["#x", "a"]]"##,
        r##"{"t": 2, "cliques": [["a", "b", 7], {"vertices": [7, "New York"], "multiplicity": 1}, ["#x", "a"]]}"##,
        "# three cliques\na b 7\n\n7\tNew York\n#x a\n",
        "\u{feff}a,b,7\r\n7,New York,\r\n#x,a,\r\n",
        "a; b; 7\r7; New York\r#x; a",
        "['a', 'b', 7]\n(7, 'New York')\n{'#x', 'a'}\n",
        "[\"a\",\"b\",7]\n[7,\"New York\"]\n[\"#x\",\"a\"]\n",
        "clique,vertex,multiplicity\n1,a,1\n1,b,1\n1,7,1\n2,7,1\n2,New York,1\n3,#x,1\n3,a,1\n",
        "\u{feff}clique;vertex;multiplicity\r\n3;#x;1\r\n1;7;1,0\r\n2;7;1\r\n;;\r\n1;a;1\r\n3;a;1\r\n1;b;1\r\n2;New York;1",
        "\"clique\"\t\"vertex\"\t\"multiplicity\"\nA\t a\t1\nA\tb\t1\nA\t7\t1\nB\t7\t1\nB\t\"New York\"\t1\nC\t#x\t1\nC\ta\t1\n",
        r##"{"problem": "ECC", "options": 3, "cliques": [["a", "b", 7], ["7", "New York"], ["#x", "a"]]}"##,
    ] {
        let said = verdict(document).map(|verdict| verdict.to_string());
        assert_eq!(said.unwrap(), "valid: a cover of cost 3 at t = 2; a bare list proves no bound", "{document}");
    }
}

#[test]
fn a_result_is_found_in_a_job_and_in_utf_16() {
    let job = format!(r#"{{"id": "1", "state": "succeeded", "result": {RESULT}}}"#);
    let utf_16: Vec<u8> = format!("\u{feff}{RESULT}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for document in [RESULT.as_bytes(), job.as_bytes(), &utf_16] {
        assert_eq!(verdict(document).unwrap().unchecked_bound, Some(3));
    }
}

/// A value as jsonlite writes it: with every scalar in a box, or with every list of one scalar out of its own.
fn from_r(value: serde_json::Value, auto_unbox: bool) -> serde_json::Value {
    use serde_json::{Value, json};
    match value {
        Value::Null => json!({}),
        Value::Object(members) => members.into_iter().map(|(key, member)| (key, from_r(member, auto_unbox))).collect(),
        Value::Array(mut items) if auto_unbox && matches!(items[..], [Value::String(_) | Value::Number(_)]) => {
            items.remove(0)
        }
        Value::Array(items) => items.into_iter().map(|item| from_r(item, auto_unbox)).collect(),
        scalar if auto_unbox => scalar,
        scalar => json!([scalar]),
    }
}

#[test]
fn a_result_that_has_been_through_r_is_held_to_the_same_claims() {
    // At t = 1 a five-cycle needs more than a packing, and a lone vertex is a clique of one.
    let graph = r#"{"graph": {"vertices": [1, 2, 3, 4, "e", "lone"], "edges": [[1, 2], [2, 3], [3, 4], [4, "e"], ["e", 1]]}, "t": 1}"#;
    let instance = Instance::read(graph.as_bytes(), &crate::Options::default()).unwrap();
    for (goal, auto_unbox) in [Goal::Cover, Goal::Packing].into_iter().flat_map(|goal| [(goal, false), (goal, true)]) {
        let mut report = instance.solve(goal).unwrap();
        assert!(report.certified && (report.fractional_packing.is_some() || report.proof.is_some()));
        let said = |report: &Report| {
            let job = serde_json::json!({"state": "succeeded", "options": {"t": 1}, "error": null, "result": report});
            verdict_on(graph, Some(goal), from_r(job, auto_unbox).to_string())
        };
        assert_eq!(said(&report), instance.verify(&report));
        (report.fractional_packing, report.proof) = (None, None);
        assert!(matches!(said(&report), Err(Error::FalseClaim(why)) if why.to_string().contains("proves only")));
    }
}

#[test]
fn a_list_from_r_is_read_where_it_has_one_meaning() {
    let said = |document: &str| {
        verdict_on(r#"{"graph": {"vertices": ["a", "b", 3], "edges": [["a", "b"]]}, "t": 1}"#, None, document)
    };
    for document in [r#"[3, ["a", "b"]]"#, r#"[[["a"], ["b"]], [[3]]]"#, r#"{"t": [1], "cliques": [["a", "b"], 3]}"#] {
        assert_eq!(said(document).unwrap().value, 2, "{document}");
    }
    for (document, words) in [
        (r#"{"cliques": ["a", "b", 3]}"#, "could be one clique, or one for each label"),
        (r#"{"cliques": [["a", "b"], null]}"#, "cliques[1] cannot be read"),
        (r#"{"t": [1, 2], "cliques": []}"#, "t (line 1): invalid type"),
        (r#"{"t": [2], "cliques": []}"#, "is for t = 2"),
        (r#"{"complement": [true], "cliques": []}"#, "is for complement = true"),
    ] {
        let error = said(document).unwrap_err().to_string();
        assert!(error.contains(words), "{document}: {error}");
    }
}

#[test]
fn a_pair_that_the_file_names_is_told_why_it_is_no_edge() {
    for (request, ending) in [
        (
            r#"{"graph": {"edges": [["a", "b"]]}, "complement": true}"#,
            "not adjacent in the complement, because the input joins them",
        ),
        (r#"{"graph": {"edges": [["a", "b", 0.01]]}, "alpha": 0.05}"#, "not adjacent, because they differ"),
    ] {
        let error = verdict_on(request, None, "a b").unwrap_err().to_string();
        assert!(error.ends_with(ending), "{error}");
    }
}

#[test]
fn a_list_that_is_no_cover_is_told_what_is_wrong() {
    for (document, message) in [
        ("a b 7\n#x a", "the cover leaves the 2-clique {7, New York} uncovered"),
        ("", "the cover leaves the 2-clique {a, b} uncovered"),
        ("a b 7 #x", "{a, b, 7, #x} in the cover is not a clique: b and #x are not adjacent"),
        ("a b\na z", "line 2 names vertex \"z\", which is not in the graph"),
        ("[[7], [8]]", "cliques[1] names vertex 8, which is not in the graph"),
        (r#"{"t": 3, "cliques": []}"#, "the result is for t = 3, not t = 2"),
        (r#"{"t": 0, "cliques": []}"#, "the result is for t = 0, not t = 2"),
        (r#"{"t": 3, "result": []}"#, "the result is for t = 3, not t = 2"),
        (r#"{"state": "succeeded", "options": {"t": 3.0}, "result": []}"#, "the job is for t = 3, not t = 2"),
        (r#"{"complement": true, "cliques": []}"#, "the result is for complement = true, not complement = false"),
        (
            r#"{"problem": "packing", "cost": 0, "cliques": []}"#,
            "the result is for problem = packing, not problem = cover",
        ),
        (
            "clique,vertex,multiplicity\r\n1,a,1\r\n\r\n1,z,1\r\n",
            "line 4 names vertex \"z\", which is not in the graph",
        ),
        ("clique,vertex,multiplicity\n", "the cover leaves the 2-clique {a, b} uncovered"),
        ("clique,vertex,weight\n1,a,1\n", "the result is for t = 1, not t = 2"),
        ("clique,vertex,weight\n1,a,2\n1,b,2\n", "line 2 gives its clique the weight 2, but it has 1"),
        ("clique,vertex,weight\n1,a,1\n1,b,1\n2,a,1\n2,7,1\n", "{a, b} and {a, 7} in the packing lie in one clique"),
        (
            r##"{"cost": 2, "cliques": [["a", "b", 7], [7, "New York"], ["#x", "a"]]}"##,
            "cost is 2, but the cover's cliques add up to 3",
        ),
    ] {
        let refusal = verdict(document).unwrap_err();
        assert!(matches!(refusal, Error::FalseClaim(_)) && refusal.to_string() == message, "{refusal:?}");
    }
}

#[test]
fn an_unreadable_document_is_bad_input() {
    let decoy = format!(r#"{{"certified": true, "result": {RESULT}}}"#);
    for (document, clue) in [
        (&RESULT[..200], "EOF while parsing"),
        (&RESULT.replace(r#""bound": 3,"#, ""), "missing field `bound`"),
        (&RESULT.replace(r#""multiplicity": 1}]"#, r#""multiplicity": -1}]"#), "line 4"),
        (&decoy, "missing field `problem`"),
        (r#"{"id": "1", "state": "running", "result": null}"#, "its state is \"running\""),
        (r#"[["a"], true]"#, "cliques[1]"),
        (r#"{"result": [], "cliques": []}"#, "both `result` and `cliques`"),
        (
            "clique,vertex,multiplicity\n1,a,1\n1,b,2\n",
            "line 3 of the result: clique \"1\" has the multiplicity 2 here and 1 on line 2",
        ),
        ("clique,vertex,multiplicity\n1,a,-1\n", "line 2 of the result: the multiplicity \"-1\" is not a whole number"),
        (
            "clique,vertex,multiplicity\n1,\"a\nb\",1\n1,b\n",
            "line 4 of the result: expected clique, vertex and multiplicity",
        ),
        ("{}", "no result, job or list"),
        ("a b\0\0\0", "cannot be read"),
    ] {
        let outcome = verdict(document);
        assert!(
            matches!(&outcome, Err(Error::Input(message)) if message.to_string().contains(clue)),
            "{document}: {outcome:?}"
        );
    }
}

#[test]
fn a_bare_list_is_a_packing_if_that_is_asked() {
    let packing = |document: &str| verdict_on(GRAPH, Some(Goal::Packing), document).map(|verdict| verdict.to_string());
    assert_eq!(packing("a b\n#x a").unwrap(), "valid: a packing of value 2 at t = 2; a bare list proves no bound");
    assert_eq!(
        packing("clique,vertex,weight\n1,b,1\n").unwrap(),
        "valid: a packing of value 1 at t = 1; a bare list proves no bound"
    );
    for (document, clue) in [
        ("a b 7", "has 3 vertices, but t is 2"),
        (r#"[{"vertices": ["a", "b"], "multiplicity": 2}]"#, "a packing takes each once"),
        ("clique,vertex,multiplicity\n", "is for problem = cover"),
        (RESULT, "is for problem = cover"),
    ] {
        assert!(
            matches!(packing(document), Err(Error::FalseClaim(message)) if message.to_string().contains(clue)),
            "{document}"
        );
    }
}

#[test]
fn a_header_that_is_also_a_clique_is_read_in_the_only_way_that_fits() {
    let graph = r#"[["clique", "vertex"], ["vertex", "multiplicity"], ["clique", "multiplicity"], [1, 2]]"#;
    let value = |rows: &str| verdict_on(graph, None, format!("clique,vertex,multiplicity\n{rows}")).map(|it| it.value);
    assert_eq!(value("1,2\n"), Ok(2));
    assert_eq!(value("A,clique,1\nA,vertex,1\nA,multiplicity,1\nB,1,2\nB,2,2\n"), Ok(3));
    assert!(matches!(value("1,2,1\n"), Err(Error::Input(message)) if message.to_string().contains("could be a table")));
}
