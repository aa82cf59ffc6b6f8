//! `verify` passes an honest export however it was saved, and no other.

use serde_json::{Value, json};

use super::{Folder, as_saved, exports};

fn refuses(export: &Value, cause: &str) {
    Folder::with("e.json", export.to_string()).refuses("verify e.json", cause);
}

/// As another library may save it: the keys in another order, and every number a double.
fn resaved(value: &Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.iter().map(resaved).collect(),
        Value::Object(fields) => {
            fields.iter().rev().map(|(key, value)| (key.clone(), resaved(value))).collect()
        }
        _ => value.clone(),
    }
}

#[test]
fn honest_exports_verify() {
    let none = exports::finished(&exports::marking()["match"]["spec"], &[]);
    for mut export in exports::of_every_kind().into_iter().chain([none]) {
        export["match"]["player"] = "Zoë".into();
        export["later"] = json!({"steps": [1]});
        for saved in [resaved(&export), export] {
            assert!(Folder::with("-", saved.to_string()).text("verify -").starts_with("verified"));
        }
    }
    for bytes in as_saved(&format!("{:#}", exports::marking())) {
        assert!(Folder::with("e.json", bytes).text("verify e.json").contains("8 steps"));
    }
}

#[test]
fn a_change_to_any_field_of_a_step_or_to_a_total_fails() {
    for export in exports::of_every_kind() {
        let in_step = export["steps"][1].as_object().unwrap().keys().map(|field| format!("/steps/1/{field}"));
        let totals = ["step", "online", "offline", "ratio", "state"].map(|field| format!("/match/{field}"));
        for pointer in in_step.chain(totals) {
            let mut changed = export.clone();
            let value = changed.pointer_mut(&pointer).unwrap();
            *value = value.as_f64().map_or(json!({}), |number| json!(number + 0.000001));
            refuses(&changed, if pointer.starts_with("/match") { "match: `" } else { "step 2" });
        }
    }
}

#[test]
fn steps_cannot_be_dropped_added_or_reordered() {
    type Edit = fn(&mut Vec<Value>);
    let edits: [(Edit, &str); _] = [
        (|steps| drop(steps.remove(2)), "step 3 is missing or out of order"),
        (|steps| steps.swap(0, 1), "step 1 is missing or out of order"),
        (|steps| steps.push(steps[7].clone()), "step 9 is missing or out of order"),
        (|steps| drop(steps.pop()), "match: `step` is 8, but the replay gives 7"),
        (|steps| drop(steps[4].as_object_mut().unwrap().remove("cost")), "step 5: `cost` is missing"),
    ];
    for (edit, cause) in edits {
        let mut export = exports::marking();
        edit(export["steps"].as_array_mut().unwrap());
        refuses(&export, cause);
    }
    let mut export = exports::abandoned();
    export["match"]["status"] = "finished".into();
    refuses(&export, "step 7 is missing");
}

#[test]
fn the_seed_has_to_be_the_one_committed_to() {
    for (pointer, value, cause) in [
        ("/match/seed", json!("1".repeat(64)), "does not match `seed_commitment`"),
        ("/match/seed_commitment", json!(null), "does not match `seed_commitment`"),
        ("/match/spec/seed", json!(6), "not the spec's seed, 6"),
        ("/version", json!(0), "unknown version 0"),
    ] {
        let mut export = exports::marking();
        *export.pointer_mut(pointer).unwrap() = value;
        refuses(&export, cause);
    }
    let mut live = exports::marking();
    (live["match"]["seed"], live["match"]["status"]) = (Value::Null, "live".into());
    refuses(&live, "the match is live");
}

#[test]
fn a_cost_is_exact_past_the_digits_of_a_double() {
    let line = json!({"kind": "k_server", "metric": {"kind": "line"}, "servers": [0]});
    let far: Vec<Value> = (0..101).map(|at| json!(if at % 2 == 0 { 1e9 } else { 0.0 })).collect();
    let text = exports::finished(&json!({"game": line, "algorithm": "greedy"}), &far).to_string();
    Folder::with("-", &text).text("verify -");
    let changed = text.replacen("\"online\":101000000000", "\"online\":101000000000.000001", 1);
    Folder::with("-", changed).refuses("verify -", "but the replay gives 101000000000");
}

#[test]
fn what_is_not_an_export_says_so() {
    let whole = exports::marking().to_string();
    for (text, cause) in [
        (r#"{"match": 3, "version": 2, "steps": {}}"#, "version 2, and this release reads up to 1"),
        (&whole[..whole.len() - 30], "the JSON is truncated"),
        (&whole.replace("\"pending\"", "\"steps\""), "duplicate field `steps`"),
        (&format!("{whole}{whole}"), "trailing characters"),
        ("step,request\n1,2\n", "is not a JSON export"),
        (r#"{"version": 1, "steps": []}"#, "it has no `match`"),
        ("", "is empty"),
    ] {
        Folder::with("e.json", text).refuses("verify e.json", cause);
    }
}
