//! Prints the errors and cost of each method: `cargo run --release --example compare -- 'problem=kepler&e=0.9'`

use std::process::ExitCode;

fn main() -> ExitCode {
    let report = match driftlab::simulate(&std::env::args().nth(1).unwrap_or_default()) {
        Ok(report) => report,
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    };
    println!("{}", report.setup);
    println!("{:<18}{:>10}{:>10}{:>12}{:>13}{:>11}", "method", "global", "energy", "steps", "evaluations", "seconds");
    for run in &report.runs {
        let global = run.max_global_error.map_or("-".into(), |error| format!("{error:.2e}"));
        let (method, energy) = (&run.method, run.max_energy_error);
        println!(
            "{method:<18}{global:>10}{energy:>10.2e}{:>12}{:>13}{:>11.6}",
            run.steps, run.evaluations, run.seconds
        );
        run.reason.iter().chain(&run.warnings).for_each(|remark| println!("  {remark}"));
    }
    ExitCode::SUCCESS
}
