//! Writes the JavaScript glue. It shares the crate's lock file, so the two wasm-bindgen versions cannot disagree.

use std::error::Error;
use walrus::{FunctionKind, Module};
use wasm_bindgen_cli_support::Bindgen;

/// Parts of the names of the standard library's functions that only panic.
const PANICS: [&str; 8] = [
    "::panicking::",
    "::panic_already_",
    "::expect_failed",
    "::unwrap_failed",
    "::slice_index_fail",
    "::slice_error_fail",
    "::len_mismatch_fail",
    "::raw_vec::handle_error",
];

/// In the browser a panic is a trap, and its message goes nowhere. Trapping at once lets the optimiser drop the code
/// that writes the message.
fn trap_on_panic(module: &mut Module) {
    for function in module.funcs.iter_mut() {
        let panics = function.name.as_ref().is_some_and(|name| PANICS.iter().any(|part| name.contains(part)));
        if let (true, FunctionKind::Local(local)) = (panics, &mut function.kind) {
            let mut body = local.builder_mut().func_body();
            body.instrs_mut().clear();
            body.unreachable();
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder, name] = arguments.as_slice() else {
        return Err("usage: driftlab-bindgen MODULE.wasm FOLDER NAME".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name(name).web(true)?.typescript(true).omit_default_module_path(true);
    let mut output = bindgen.generate_output()?;
    trap_on_panic(output.wasm_mut());
    Ok(output.emit(folder)?)
}
