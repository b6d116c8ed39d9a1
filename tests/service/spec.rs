mod examples;
mod limits;

use crate::harness::process::server;

#[test]
fn the_committed_spec_is_the_served_one() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/openapi.json");
    let served = server("").get("/openapi.json").expect(200).text();
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(file, &served).unwrap();
    }
    let is_current = std::fs::read_to_string(file).unwrap() == served;
    assert!(is_current, "openapi/openapi.json is stale: run UPDATE_OPENAPI=1 cargo test --test service spec");
}

#[test]
fn every_reference_in_the_spec_resolves() {
    let reply = server("").get("/openapi.json");
    let (spec, text) = (reply.json(), reply.text());
    let references: Vec<_> = text.split("\"$ref\": \"#").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(!references.is_empty());
    for reference in references {
        assert!(spec.pointer(reference).is_some(), "{reference}");
    }
}

/// Swagger UI sends every parameter that has an example or a default.
#[test]
fn every_example_runs_as_try_it_out_sends_it() {
    let server = server("");
    let spec = server.get("/openapi.json").json();
    let operations = spec["paths"].as_object().unwrap().iter().map(|(path, item)| (path, &item["post"]));
    for (path, operation) in
        operations.filter(|(_, operation)| operation["requestBody"]["content"]["application/json"].is_object())
    {
        let filled = operation["parameters"].as_array().unwrap().iter().filter_map(|parameter| {
            let value = parameter.get("example").or(parameter["schema"].get("default"))?;
            Some(format!("{}={}", parameter["name"].as_str()?, value.to_string().trim_matches('"')))
        });
        let path = format!("{path}?{}", filled.collect::<Vec<_>>().join("&"));
        let contents = operation["requestBody"]["content"].as_object().unwrap();
        assert!(contents["application/json"]["example"].is_object());
        for (content_type, example) in
            contents.iter().filter_map(|(name, content)| Some((name, content.get("example")?)))
        {
            let body = example.as_str().map_or_else(|| example.to_string(), str::to_owned);
            let reply = server.with("content-type", content_type).post(&path, body).expect(200);
            assert!(!reply.text().contains("\"error\""), "{}", reply.text());
        }
    }
}

/// A generated client would send it as if the user had.
#[test]
fn nothing_that_a_client_sends_has_a_default_but_in_its_description() {
    let spec = server("").get("/openapi.json").json();
    let (schemas, mut defaults) = (&spec["components"]["schemas"], 0);
    for part in [&spec["paths"], &schemas["Request"], &schemas["CliqueWeight"], &schemas["Report"]] {
        assert!(!part.to_string().contains("\"default\":"), "{part}");
    }
    for (name, option) in schemas["Options"]["properties"].as_object().unwrap() {
        let description = schemas["Request"]["properties"][name]["description"].as_str().unwrap();
        let is_stated = description.contains(&format!("Default: `{}`", option["default"]));
        assert!(is_stated || option["default"].is_null(), "{name}: {description}");
        defaults += usize::from(is_stated);
    }
    assert!(defaults > 0);
}

#[test]
fn the_docs_need_no_other_host() {
    let server = server("");
    let page = server.get("/docs").expect(200).text();
    let files: Vec<_> = page.split("src=\"").skip(1).chain(page.split("href=\"").skip(1)).collect();
    assert_eq!(files.len(), 5);
    for file in files.iter().map(|rest| rest.split('"').next().unwrap()) {
        assert!(file.starts_with("/docs/") && !server.get(file).expect(200).body.is_empty());
    }
    let initializer = server.get("/docs/swagger-initializer.js").text();
    assert!(initializer.contains(r#""validatorUrl": "none""#) && !initializer.contains("http"));
    server.get("/docs/missing.js").expect_problem(404, "missing.js");
}

#[test]
fn the_docs_name_no_rust_item_and_no_file_and_their_links_lead_somewhere() {
    let server = server("");
    let spec = server.get("/openapi.json").expect(200).text();
    let rules = server.get("/docs/certificates").expect(200).text();
    let foreign = regex_lite::Regex::new(r"\w::\w|\w\.(md|rs|py)\b|[ `(>](docs|src|tests)/|\[`").unwrap();
    for text in [&spec, &rules] {
        assert_eq!(
            foreign.find(text).map(|found| &text[found.start()..text.ceil_char_boundary(found.end() + 20)]),
            None
        );
    }
    let link = regex_lite::Regex::new(r#"\]\(([^)]*)\)|href="([^"]*)""#).unwrap();
    for text in [&spec, &rules] {
        let targets: Vec<&str> = link.captures_iter(text).map(|found| found.extract::<1>().1[0]).collect();
        assert!(!targets.is_empty());
        for target in targets {
            match target.strip_prefix('#') {
                Some(anchor) => assert!(text.contains(&format!(" id=\"{anchor}\"")), "{target}"),
                None => _ = server.get(target).expect(200),
            }
        }
    }
    for (anchor, title) in [("claims", "Claims"), ("trees", "Trees"), ("the-packing-formula", "The packing formula")] {
        assert!(rules.contains(&format!(" id=\"{anchor}\">{title}<")), "{title}");
    }
}
