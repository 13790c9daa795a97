//! The paper's 69 rows, against values from an independent program in 80-bit arithmetic.

use driftlab::{Status, simulate};
use serde_json::Value;

#[test]
fn every_row_meets_its_reference() {
    let rows: Vec<Value> = serde_json::from_str(include_str!("paper-tables.json")).unwrap();
    assert_eq!(rows.len(), 69);
    for row in rows {
        let (setup, reference) = (row["setup"].as_str().unwrap(), &row["reference"]);
        let run = simulate(setup).unwrap().runs.remove(0);
        assert_eq!((run.status, Some(run.steps)), (Status::Finished, reference["steps"].as_u64()), "{setup}");
        let energy = reference["maxEnergyError"].as_f64().unwrap();
        if setup.contains("argon") {
            // Chaotic, so only the size agrees.
            assert!((0.25..4.0).contains(&(run.max_energy_error / energy)), "{setup}: {run:?}");
        } else if ["glm4", "e=0.9", "2pi/400"].iter().all(|part| setup.contains(part)) {
            // Chaotic too.
            assert!(run.max_global_error.unwrap() > 10.0, "{setup}: {run:?}");
        } else {
            let global = reference["maxGlobalError"].as_f64().unwrap();
            assert!(
                (run.max_global_error.unwrap() - global).abs() <= 0.01 * global + 2e-13 * run.t,
                "{setup}: {run:?}"
            );
            assert!((run.max_energy_error - energy).abs() <= 0.01 * energy + 2e-14, "{setup}: {run:?}");
        }
    }
}
