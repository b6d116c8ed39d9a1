use std::collections::BTreeSet;

use serde_json::{Map, json};

use super::*;
use crate::output::{self, Output};
use crate::problem::Goal;

/// A file that no reading takes.
const REFUSED: &[u8] = b"";

fn request<'a>(body: &'a [u8], options: &'a [(String, String)]) -> Request<'a> {
    Request { body, options, ..Request::default() }
}

fn pairs(query: &str) -> Reading {
    query.split('&').filter_map(|pair| pair.split_once('=')).map(|(name, text)| (name.into(), text.into())).collect()
}

/// The instance of a job that was solved as `solved`, and whose request is now read as `today`.
fn stored(solved: &Instance, report: &Report, today: Request<'_>) -> Instance {
    let options: Map<_, _> = serde_json::from_value(json!(solved.options)).unwrap();
    let input = report.input.as_ref();
    Stored { request: today, options: &options, size: report.graph, input, report: Some(report) }.instance().unwrap()
}

fn text(output: Output, instance: &Instance, report: &Report) -> Option<String> {
    let mut text = Vec::new();
    output::write(output, instance, report, &mut text).ok().map(|()| String::from_utf8(text).unwrap())
}

fn edges(instance: &Instance, input: bool, report: &Report) -> BTreeSet<[String; 2]> {
    let graph = instance.known_graph(input, Some(report));
    let named = |(u, v)| {
        let mut ends = [u, v].map(|end| instance.labels.get(end).to_string());
        ends.sort();
        ends
    };
    graph.edges().map(named).collect()
}

#[test]
fn a_result_that_stands_in_for_its_file_gives_every_form_and_no_false_edge() {
    let mut seed = 21_u64;
    let mut is_edge = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        seed >> 63 == 0
    };
    for query in ["t=1", "t=2", "t=3", "t=1&complement=1", "t=2&complement=1", "t=3&complement=1", "default_weight=2"] {
        for goal in [Goal::Cover, Goal::Packing, Goal::Cover, Goal::Packing] {
            let all_pairs = (1..8).flat_map(|u| (0..u).map(move |v| [u, v]));
            let graph =
                json!({"vertices": Vec::from_iter(0..8), "edges": Vec::from_iter(all_pairs.filter(|_| is_edge()))});
            let (body, options) = (json!({"graph": graph, "threads": 1}).to_string(), pairs(query));
            let solved = Instance::from_request(request(body.as_bytes(), &options)).unwrap();
            let report = solved.solve(goal).unwrap();
            let shown = stored(&solved, &report, request(REFUSED, &options));
            for input in [false, true] {
                let (known, all) = (edges(&shown, input, &report), edges(&solved, input, &report));
                assert!(known.is_subset(&all) && (shown.is_part_of(&report) || known == all), "{query}: {body}");
            }
            assert!(report.t != 2 || shown.has_all_edges(&report), "{query}: {body}");
            for output in [Output::Summary, Output::Csv, Output::Groups, Output::Letters, Output::Dot] {
                let (today, earlier) = (text(output, &shown, &report), text(output, &solved, &report));
                assert_eq!(today.is_some(), earlier.is_some(), "{query}, {output:?}: {body}");
                if output != Output::Dot && shown.labels.all() == solved.labels.all() {
                    assert_eq!(today, earlier, "{query}, {output:?}: {body}");
                }
            }
        }
    }
}

#[test]
fn a_packing_gives_the_weights_that_its_cover_settles_and_no_others() {
    let options = pairs("weight=w");
    let solved = Instance::from_request(request(b"source,target,w\na,b,2\nb,c,5\n", &options)).unwrap();
    let mut report = solved.solve(Goal::Packing).unwrap();
    let csv =
        |report: &Report| text(Output::Csv, &stored(&solved, report, request(REFUSED, &options)), report).unwrap();
    assert_eq!(Some(csv(&report)), text(Output::Csv, &solved, &report));

    report.cover.cliques[0].multiplicity += 1;
    assert!(csv(&report).lines().skip(1).all(|row| row.ends_with(',')));
}

#[test]
fn a_file_that_gives_another_graph_of_the_same_size_is_not_used() {
    let solved = Instance::from_request(request(b"a b\nb c\n", &[])).unwrap();
    let report = solved.solve(Goal::Cover).unwrap();
    let instance = stored(&solved, &report, request(b"a b\na c\n", &[]));
    assert_eq!(edges(&instance, false, &report), edges(&solved, false, &report));
}

#[test]
fn the_columns_that_a_result_records_give_its_whole_graph_again() {
    let (table, options) = (b"source,target,x,y\na,b,p,q\nb,c,q,r\nc,d,q,s\n", pairs("t=1&columns=x,y"));
    let solved = Instance::from_request(request(table, &options)).unwrap();
    let report = solved.solve(Goal::Cover).unwrap();
    let instance = stored(&solved, &report, request(table, &[]));
    assert_eq!(edges(&instance, false, &report), edges(&solved, false, &report));
}
