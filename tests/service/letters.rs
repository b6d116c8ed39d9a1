use serde_json::json;

use crate::harness::process::server;

const TABLE: &str = "contrast estimate p.value\nlow - mid -1.0 0.3\nlow - top -2.0 <.0001\nmid - top -1.0 0.3\n";

#[test]
fn a_stored_table_of_p_values_gives_its_letters_after_a_restart() {
    let mut first = server("--workers 0");
    let job = first.submit("/cover?alpha=0.05", TABLE);
    first.kill();
    let second = first.database.server("");
    let ended = second.ended(&job);
    let letters = json!([
        {"group": "top", "letters": ["a"]}, {"group": "mid", "letters": ["a", "b"]}, {"group": "low", "letters": ["b"]},
    ]);
    let comparisons = json!({"alpha": 0.05, "column": "p.value", "ordered_by": "estimate", "letters": letters});
    assert_eq!((&ended["options"]["alpha"], &ended["result"]["comparisons"]), (&json!(0.05), &comparisons));
    assert_eq!(second.get(&format!("{job}/result?output=letters")).expect(200).text(), "top\ta\nmid\tab\nlow\tb\n");
    let form = [("graph:table.txt", TABLE), ("result:job.json", &ended.to_string())];
    second.post_form("/verify?alpha=0.05", &form).expect(200);
    second.post_form("/verify?alpha=0.01", &form).expect_problem(422, "alpha = 0.05, not alpha = 0.01");
}

#[test]
fn p_values_in_json_need_alpha_for_letters() {
    let server = server("");
    let request = json!({"graph": {"edges": [["a", "b", 0.01], ["a", "c", 0.5], ["b", "c", 0.5]]}}).to_string();
    assert_eq!(server.solve("alpha=0.05", &request)["value"], 2);
    let job = server.submit("/cover", &request);
    server.get(&format!("{job}/result?wait=80&output=letters")).expect_problem(422, "alpha=0.05");
}
