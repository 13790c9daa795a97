//! Writes the JavaScript glue. It shares the crate's lock file, so the two wasm-bindgen versions cannot disagree.

mod panics;

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder, name] = arguments.as_slice() else {
        return Err("usage: driftlab-bindgen MODULE.wasm FOLDER NAME".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name(name).web(true)?.typescript(true).omit_default_module_path(true);
    let mut output = bindgen.generate_output()?;
    panics::trap_at_once(output.wasm_mut());
    panics::erase_locations(output.wasm_mut());
    Ok(output.emit(folder)?)
}
