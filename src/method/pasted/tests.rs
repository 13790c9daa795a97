use super::method;
use crate::method::{Rule, named};
use crate::numeric::distance_squared;
use crate::testing::seeded;
use proptest::prelude::*;

const GAUSS: &str = "1/4, 1/4-sqrt(3)/6; 1/4+sqrt(3)/6, 1/4; 1/2, 1/2";
const LOBATTO: &str = "0,0,0; 5/24,1/3,-1/24; 1/6,2/3,1/6; 1/6,2/3,1/6";

fn properties(text: &str) -> (usize, bool, bool) {
    let card = method(text).unwrap().0.card;
    (card.order, card.symplectic, card.symmetric)
}

#[test]
fn reads_rk4_in_every_layout() {
    let layouts = [
        "0 0 0 0\n1/2 0 0 0\n0 1/2 0 0\n0 0 1 0\n1/6 1/3 1/3 1/6",
        "0\t0\t0\t0\t0\r\n0,5\t0,5\t0\t0\t0\r\n0,5\t0\t0,5\t0\t0\r\n1\t0\t0\t1\t0\r\n\t1/6\t1/3\t1/3\t1/6\r\n",
        "0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n----+----\n | 1/6 1/3 1/3 1/6",
        "0;0;0;0\n.5;0;0;0\n0;.5;0;0\n0;0;1;0\n1/6;1/3;1/3;1/6",
        "[0 0 0 0 0; 1/2 1/2 0 0 0; 1/2 0 1/2 0 0; 1 0 0 1 0; 0 1/6 1/3 1/3 1/6]",
        "A = [0 0 0 0; .5 0 0 0; 0 .5 0 0; 0 0 1 0]; % classical\nb = [1/6 1/3 1/3 1/6]; c = [0; .5; .5; 1];",
        "[[0, 0, 0, 0], [0.5, 0, 0, 0], [0, 0.5, 0, 0], [0, 0, 1, 0], [1/6, 1/3, 1/3, 1/6]]",
        "A = np.array([[0,0,0,0],\n [1/2,0,0,0],\n [0,1/2,0,0],\n [0,0,1,0]])\nb = np.array([1/6,1/3,1/3,1/6])",
        "```text\n1/2\n0 1/2\n0 0 1\n1/6 1/3 1/3 1/6\n```",
        "1/2\n0 1/2\n0 0 1\n1/6 1/3 1/3 1/6",
    ];
    let Rule::RungeKutta(rk4) = named("rk4").unwrap().rule else { panic!() };
    for text in layouts {
        let read = method(text).unwrap_or_else(|cause| panic!("{text}: {cause}")).0.rule;
        assert!(matches!(read, Rule::RungeKutta(tableau) if tableau == rk4), "{text}");
    }
}

#[test]
fn reports_order_symplecticity_and_symmetry() {
    assert_eq!(properties(GAUSS), (4, true, true));
    assert_eq!(properties(LOBATTO), (4, false, true));
    assert_eq!(properties("5/12 -1/12; 3/4 1/4; 3/4 1/4"), (3, false, false));
    assert_eq!(properties(&GAUSS.replacen("1/4,", "1/5,", 1)), (1, false, false));
    assert_eq!(properties("0 0 0 0; 1/2 0 0 0; 1/4 1/4 0 0; 0 0 1 0; 1/6 1/3 1/3 1/6").0, 2);
}

#[test]
fn pasted_tableaus_agree_with_the_built_in_methods() {
    for problem in ["kepler&periods=10", "double-pendulum&t=2"] {
        for (tableau, id) in [(GAUSS, "irk4"), (LOBATTO, "cgp2")] {
            let runs =
                crate::simulate(&format!("problem={problem}&methods=custom,{id}&tableau={tableau}")).unwrap().runs;
            assert!(distance_squared(&runs[0].final_state, &runs[1].final_state).sqrt() < 1e-11, "{id} on {problem}");
        }
    }
}

#[test]
fn names_the_cause_of_a_refusal() {
    let thirteen = format!("{};", "0 ".repeat(13)).repeat(14);
    let cases =
        [("1 2 3; 4 5 6; 7 8 9", "ambiguous"), ("0 0; x 0; 1 0", "row 2"), ("1", "last row"), (&thirteen, "12")];
    for (text, cause) in cases {
        let message = method(text).err().unwrap();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_text_is_read_or_refused(text in r"([-01/.,;|=\[\]() \t\nAbc%π]|sqrt|array\(){0,40}") {
        match method(&text) {
            Ok((method, _)) => prop_assert!(method.card.order <= 8 && !method.tex().is_empty()),
            Err(cause) => prop_assert!(!cause.is_empty()),
        }
    }

    #[test]
    fn any_small_tableau_runs(entries in prop::collection::vec(prop::sample::select(vec!["0", "0", "1", "1/2", "-1"]), 20), stages in 1..5usize) {
        let rows: Vec<String> = entries.chunks(stages).take(stages + 1).map(|row| format!("|{}", row.join(","))).collect();
        let run = crate::testing::first_run(&format!("methods=custom&t=0.1&tableau={}", rows.join(";")));
        prop_assert!(run.final_state.iter().all(|x| x.is_finite()));
    }
}
