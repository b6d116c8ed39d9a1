//! The forms of document that can be verified. `tests/certificates` has the claims of a result.

use super::*;
use crate::options::Options;

fn verdict(document: impl AsRef<[u8]>) -> Result<Verdict, Error> {
    let edges = [("a", "b"), ("b", "7"), ("a", "7"), ("7", "New York"), ("#x", "a")];
    Instance::from_edges([], edges, &Options::default()).unwrap().verify_document(document.as_ref())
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
        assert_eq!(claimed_t(document), Some(2));
        assert_eq!(verdict(document).unwrap().unchecked_bound, Some(3));
    }
    assert_eq!([claimed_t(b"[3, {}]"), claimed_t(b"1 2\n"), claimed_t(b"{\"t\": 0}")], [None; 3]);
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
        (
            r##"{"cost": 2, "cliques": [["a", "b", 7], [7, "New York"], ["#x", "a"]]}"##,
            "cost is 2, but the cover's cliques add up to 3",
        ),
    ] {
        assert_eq!(verdict(document), Err(Error::FalseClaim(message.to_owned())));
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
        (r#"[["a"], 5]"#, "cliques[1]"),
        ("{}", "no result, job or list"),
        ("a b\0\0\0", "cannot be read"),
    ] {
        let outcome = verdict(document);
        assert!(matches!(&outcome, Err(Error::Input(message)) if message.contains(clue)), "{document}: {outcome:?}");
    }
}
