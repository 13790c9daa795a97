use super::Setup;
use crate::problem::CATALOGUE;
use crate::testing::{seeded, setup};
use proptest::prelude::*;

const CANONICAL: &str = "v=1&problem=kepler&e=0.5&methods=cgp2,irk4,glm4&h=2pi/400&periods=100";

#[test]
fn every_spelling_opens_the_same_setup() {
    let spellings = [
        "",
        "#problem=kepler",
        "?Problem=KEPLER&Methods=CGP2, irk4 ,GLM4&",
        " e = 0.5 &amp; h=2pi%2F400&utm_source=mail&fbclid=x",
        "problem%3Dkepler%26h%3D2pi%2F400",
        "https://example.org/lab/index.html?utm_medium=a#v=1&methods=cgp2%2Cirk4%2Cglm4",
        "https://example.org/lab/",
    ];
    for text in spellings {
        assert_eq!((setup(text).text().as_str(), setup(text).notices), (CANONICAL, vec![]), "{text}");
    }
}

#[test]
fn values_stay_as_typed() {
    let setup = setup("e=0,5&h=1e+2&t=10^3&methods=rk4@0,01,euler");
    assert_eq!(setup.text(), "v=1&problem=kepler&e=0,5&methods=rk4@0,01,euler&h=1e+2&t=10^3");
    assert_eq!((setup.h, setup.length, setup.step_of(&setup.methods[0])), (100.0, 1000.0, 0.01));
}

#[test]
fn a_refusal_names_the_key_and_the_cause() {
    #[rustfmt::skip]
    let cases = [
        ("e=1", "e", "0 ≤ e < 1"), ("h=1,000", "h", "ambiguous"), ("h=0", "h", "1e-100"), ("h=", "h", "empty"),
        ("v=2", "v", "newer"), ("problem=moon", "problem", "kepler"), ("methods=rk5", "methods", "rk5"),
        ("methods=", "methods", "1 to 8"), ("h=1e-12", "h", "10¹¹"), ("periods=1e12", "periods", "10¹¹"),
        ("h=5000", "h", "steps"), ("t=1&periods=1", "periods", "both"), ("problem=argon&periods=2", "periods", "no known period"),
        ("q0=1", "q0", "2 numbers"), ("q0=0,0", "q0", "not finite"), ("e=0.1&e=0.2", "e", "twice"),
        ("problem=double-pendulum&methods=verlet", "methods", "not separable"), ("jitter=0.1", "methods", "unequal"),
        ("problem=custom&hamiltonian=p^2/2+", "hamiltonian", "character 7"), ("problem=custom&hamiltonian=q33", "hamiltonian", "32"),
        ("problem=custom&hamiltonian=p+a*q&params=a", "params", "a:0.25"), ("methods=custom&tableau=1", "tableau", "weights"),
        ("speed=fast", "speed", "auto"), ("view=x", "view", "paper"), ("axes=q1,q9", "axes", "q2"), ("reference=2", "reference", "on or off"),
    ];
    for (text, key, cause) in cases {
        let error = Setup::parse(text).err().unwrap_or_else(|| panic!("{text} was accepted"));
        assert!(error.key == key && error.message.contains(cause), "{text}: {error:?}");
    }
    assert!(Setup::parse(&"x".repeat(17000)).err().unwrap().message.contains("16 KB"));
}

#[test]
fn a_setup_of_any_accepted_length_has_a_canonical_form_that_opens() {
    for (start, kilobytes) in [("", 16), ("v=1&", 20)] {
        let mut accepted = 0;
        for spare in [0, 1, 30, 300] {
            // Each space becomes three characters in the canonical form.
            let head = format!("{start}lesson-text=a");
            let text = format!("{head}{}z", " ".repeat(kilobytes * 1024 - head.len() - 1 - spare));
            let Ok(setup) = Setup::parse(&text) else { continue };
            assert_eq!(Setup::parse(&setup.text()).map(|again| again.text()).ok(), Some(setup.text()));
            accepted += 1;
        }
        assert!(accepted == 4 || !start.is_empty() && accepted > 0);
    }
}

#[test]
fn sliders_are_named_by_their_keys() {
    let sliders = |text| Setup::parse(text).map(|setup| setup.display.sliders.map(|names| names.join(" ")));
    assert_eq!(sliders("").unwrap(), None);
    assert_eq!(sliders("sliders=e, h").unwrap().unwrap(), "e h");
    assert_eq!(sliders("sliders=none").unwrap().unwrap(), "");
    assert_eq!(sliders("problem=custom&hamiltonian=p^2+K*q^2&sliders=K").unwrap().unwrap(), "K");
    assert_eq!(sliders("problem=henon-heiles&view=portrait&sliders=energy").unwrap().unwrap(), "energy");
    assert!(sliders("sliders=step").unwrap_err().message.contains("some of h, e"));
}

#[test]
fn a_bad_link_keeps_the_rest_of_its_settings() {
    let (setup, errors) = Setup::salvage("e=7&h=0.01&methods=rk4,nope,euler&colour=red");
    assert_eq!(setup.text(), "v=1&problem=kepler&e=0.5&methods=rk4,euler&h=0.01&periods=100");
    assert_eq!(errors.iter().map(|error| error.key.as_str()).collect::<Vec<_>>(), ["e", "methods"]);
    assert!(setup.notices[0].contains("colour"));
}

fn some_settings() -> impl Strategy<Value = String> {
    let pieces = [
        "e=1/3",
        "h=2π/100",
        "t=1E+2",
        "periods=3",
        "methods=rk4@.01,custom,dopri5",
        "tableau=0 0%0A1 0%0A.5 .5 %25 Heun",
        "q0=1,0.5",
        "p0=−1",
        "hamiltonian=p² /2 + a q^4",
        "params=a:0,25",
        "jitter=0.2",
        "seed=7",
        "sums=PLAIN",
        "stage-tol=1e-6",
        "tol=1e-5",
        "reference=1",
        "view=Cost",
        "speed=10",
        "panels=scene,table",
        "theme=dark",
        "autoplay=no",
        "lesson=a&b",
        "axes=q,p",
        "m=2",
    ];
    let ids = prop::sample::select(CATALOGUE.iter().map(|spec| spec.id).collect::<Vec<_>>());
    (ids, prop::sample::subsequence(pieces.to_vec(), 0..8))
        .prop_map(|(id, pieces)| format!("problem={id}&{}", pieces.join("&")))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn setups_survive_a_round_trip(text in some_settings()) {
        let first = Setup::salvage(&text).0;
        let second = setup(&first.text());
        prop_assert_eq!(first.text(), second.text());
        prop_assert_eq!((first.h, first.length, first.options, first.problem.start), (second.h, second.length, second.options, second.problem.start));
    }

    #[test]
    fn any_text_opens_something(start in some_settings(), text in r"(&(h|e|q0|methods|params|hamiltonian|axes|tableau)=(\PC|[-0-9qp@:,;%()^]){0,12}){0,4}") {
        let opened = Setup::salvage(&format!("{start}{text}")).0;
        prop_assert!(Setup::parse(&opened.text()).is_ok());
    }
}

#[test]
fn a_position_that_is_listed_as_a_parameter_gets_a_notice() {
    let notices = |rest: &str| Setup::parse(&format!("problem=custom&hamiltonian=p^2/2+x^2/2{rest}")).unwrap().notices;
    assert!(notices("").is_empty());
    assert!(notices("&params=x:1")[0].contains("no q"));
}

#[test]
fn a_usual_name_opens_its_method_and_is_written_as_ours() {
    let text = "methods=Leapfrog,velocity-verlet@0.01,euler_cromer,Implicit Midpoint,RK45,gauss4,cGP(2),backward-euler";
    let written = "methods=verlet,verlet@0.01,symplectic-euler,irk2,dopri5,irk4,cgp2,implicit-euler&";
    assert!(setup(text).text().contains(written), "{}", setup(text).text());
    // The explicit and the implicit rule share this name.
    assert!(Setup::parse("methods=midpoint").is_err());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_two_methods_in_a_comparison_share_a_colour(picks in prop::collection::vec(0..37usize, 1..=8)) {
        let catalogue = crate::method::catalogue();
        let ids: Vec<&str> = picks.iter().map(|&pick| catalogue[pick].id.as_str()).collect();
        let methods = setup(&format!("methods={}", ids.join(","))).methods;
        let colours: std::collections::HashSet<usize> = methods.iter().map(|choice| crate::draw::pen::Pen::of(choice).colour).collect();
        prop_assert_eq!(colours.len(), picks.len());
    }
}

#[test]
fn an_adaptive_run_may_be_shorter_than_its_first_step() {
    let run = crate::testing::first_run("problem=oscillator&methods=dopri5&h=1&t=0.01");
    assert!(run.steps == 1 && run.t == 0.01 && (run.final_state[1] + 0.01f64.sin()).abs() < 1e-13);
    assert!(Setup::parse("problem=oscillator&methods=dopri5,rk4&h=1&t=0.01").is_err());
}

#[test]
fn midpoint_asks_which_is_meant() {
    let error = Setup::parse("methods=rk4,midpoint@0.1").err().unwrap();
    assert_eq!(error.fixes.iter().map(|fix| fix.value.as_str()).collect::<Vec<_>>(), ["rk4,rk2@0.1", "rk4,irk2@0.1"]);
}
