use serde_json::json;

use super::ratio_against;
use crate::common::check_vectors;

#[test]
fn known_answers() {
    check_vectors("ski_rental");
}

#[test]
fn cruel_stops_at_the_purchase() {
    let spec = json!({"game": {"kind": "ski_rental", "buy_cost": 5}, "algorithm": "break_even"});
    assert_eq!(ratio_against("cruel", spec, 100), 1.8);
}
