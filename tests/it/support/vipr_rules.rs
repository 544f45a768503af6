//! A second, naive reading of valid VIPR proofs and of their rules, which shares no code with the verifier.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;

use oraclelp::Rational;

/// Values by index. None is 0.
pub type Sparse = BTreeMap<usize, Rational>;

/// `form` is at least `side` for the sense 1, at most for -1, and equal for 0.
#[derive(Clone)]
pub struct Inequality {
    pub form: Sparse,
    pub sense: i32,
    pub side: Rational,
}

#[derive(Clone)]
pub enum Rule {
    Assumed,
    Linear(Sparse),
    /// With the bounds that it names: whether each is an upper one, its variable, and its constraint.
    Weak(Vec<(bool, usize, usize)>, Sparse),
    Rounded(Sparse),
    Unsplit([usize; 4]),
    Improving,
}

#[derive(Clone)]
pub struct Step {
    pub claim: Inequality,
    pub rule: Rule,
}

/// One derivation of a file. `bytes` run from its sense to its closing brace.
pub struct Derivation {
    pub index: usize,
    pub bytes: Range<usize>,
    pub step: Step,
}

#[derive(Default)]
pub struct ValidProof {
    pub variables: usize,
    pub derivations: Vec<Derivation>,
    integers: BTreeSet<usize>,
    /// What holds at each point that is better than the listed ones.
    cutoff: Option<Inequality>,
    /// Every constraint, with its assumptions.
    facts: Vec<(Inequality, BTreeSet<usize>)>,
    /// For each variable, the constraints on it alone that have no assumption.
    bounds: BTreeMap<usize, Vec<usize>>,
}

fn sign(value: &Rational) -> i32 {
    value.sign() as i32
}

impl Inequality {
    fn is_absurd(&self) -> bool {
        self.form.is_empty() && !self.side.is_zero() && self.sense != -sign(&self.side)
    }

    fn implies(&self, other: &Self) -> bool {
        let surplus = sign(&(&self.side - &other.side));
        let has_sense = self.sense == 0 || self.sense == other.sense;
        self.is_absurd() || (self.form == other.form && has_sense && (surplus == 0 || surplus == other.sense))
    }

    fn add(&mut self, weight: &Rational, other: &Self) {
        other.form.iter().for_each(|(&at, value)| *self.form.entry(at).or_default() += weight * value);
        self.form.retain(|_, value| !value.is_zero());
        self.side += weight * &other.side;
    }

    /// The bound that it gives to `variable`, negated if that is a lower one.
    fn reach(&self, variable: usize, is_upper: bool) -> Option<Rational> {
        let coefficient = self.form.get(&variable).filter(|_| self.form.len() == 1)?;
        let direction = if is_upper { 1 } else { -1 };
        (self.sense * sign(coefficient) != direction).then(|| &self.side / coefficient * Rational::from(direction))
    }
}

impl ValidProof {
    fn is_integral(&self, form: &Sparse) -> bool {
        form.iter().all(|(variable, value)| value.is_integer() && self.integers.contains(variable))
    }

    fn sum(&self, index: usize, weights: &Sparse) -> Option<(Inequality, BTreeSet<usize>)> {
        let mut sum = Inequality { form: Sparse::new(), sense: 0, side: Rational::ZERO };
        let mut assumptions = BTreeSet::new();
        for (&at, weight) in weights {
            let (term, its_assumptions) = self.facts[..index].get(at)?;
            if sum.sense * term.sense * sign(weight) < 0 {
                return None;
            }
            sum.sense = (sum.sense + term.sense * sign(weight)).signum();
            sum.add(weight, term);
            assumptions.extend(its_assumptions);
        }
        Some((sum, assumptions))
    }

    /// The assumptions of a step that stands at `index`, or `None` if it does not follow there.
    pub fn judge(&self, index: usize, Step { claim, rule }: &Step) -> Option<BTreeSet<usize>> {
        let (derived, assumptions) = match rule {
            Rule::Assumed => (claim.clone(), [index].into()),
            Rule::Improving => (self.cutoff.clone()?, [].into()),
            Rule::Linear(weights) => self.sum(index, weights)?,
            Rule::Weak(named, weights) => self.completed(index, claim, named, weights)?,
            Rule::Rounded(weights) => {
                let (mut sum, assumptions) = self.sum(index, weights)?;
                let (up, down) = (sum.side.ceil(), sum.side.floor());
                if !sum.is_absurd() {
                    self.is_integral(&sum.form).then_some(())?;
                    // An equation is two inequalities, each of which is rounded.
                    let reaches = (claim.sense < 0 || up >= claim.side) && (claim.sense > 0 || down <= claim.side);
                    sum.side = reaches.then(|| claim.side.clone())?;
                }
                (sum, assumptions)
            }
            &Rule::Unsplit([first, first_case, second, second_case]) => {
                let fact = |at: usize| self.facts[..index].get(at);
                let mut cases = [&fact(first_case)?.0, &fact(second_case)?.0];
                cases.sort_by_key(|case| case.sense);
                let [down, up] = cases;
                let is_split = (down.sense, up.sense, &down.form) == (-1, 1, &up.form)
                    && self.is_integral(&up.form)
                    && up.side.is_integer()
                    && &up.side - &down.side == Rational::ONE;
                let (one, other) = (fact(first)?, fact(second)?);
                let left = &(&one.1 - &[first_case].into()) | &(&other.1 - &[second_case].into());
                return (is_split && one.0.implies(claim) && other.0.implies(claim)).then_some(left);
            }
        };
        derived.implies(claim).then_some(assumptions)
    }

    /// The sum, with the tightest bound added for each coefficient in which it is not the claim.
    fn completed(
        &self,
        index: usize,
        claim: &Inequality,
        named: &[(bool, usize, usize)],
        weights: &Sparse,
    ) -> Option<(Inequality, BTreeSet<usize>)> {
        let (mut sum, mut assumptions) = self.sum(index, weights)?;
        if sum.is_absurd() || claim.sense == 0 {
            return Some((sum, assumptions));
        }
        let mut excess = sum.clone();
        excess.add(&-Rational::ONE, claim);
        for (&variable, amount) in &excess.form {
            let is_upper = sign(amount) == claim.sense;
            let global = self.bounds.get(&variable).into_iter().flatten().copied();
            let local = named.iter().filter(|bound| (bound.0, bound.1) == (is_upper, variable)).map(|bound| bound.2);
            let reach = |at: usize| Some((self.facts[..index].get(at)?.0.reach(variable, is_upper)?, at));
            let (reach, at) = global.chain(local).filter_map(reach).min_by_key(|found| found.0.clone())?;
            sum.side -= amount * if is_upper { reach } else { -reach };
            assumptions.extend(&self.facts[at].1);
        }
        Some((Inequality { form: claim.form.clone(), ..sum }, assumptions))
    }

    fn admit(&mut self, claim: Inequality, assumptions: BTreeSet<usize>) {
        if let Some(&variable) = claim.form.keys().next().filter(|_| claim.form.len() == 1 && assumptions.is_empty()) {
            self.bounds.entry(variable).or_default().push(self.facts.len());
        }
        self.facts.push((claim, assumptions));
    }

    /// Panics unless every derivation follows.
    pub fn read(text: &str) -> Self {
        let (mut proof, words) = (Self::default(), &mut Reader::new(text));
        words.pass("VAR");
        proof.variables = words.next();
        words.at += proof.variables;
        words.pass("INT");
        proof.integers = (0..words.next::<usize>()).map(|_| words.next()).collect();
        words.pass("OBJ");
        let (sense, objective) = (if words.word() == "min" { -1 } else { 1 }, words.sparse());
        words.pass("CON");
        for _ in 0..[words.next::<usize>(), words.next()][0] {
            words.word();
            proof.admit(words.inequality(&objective), [].into());
        }
        words.pass("SOL");
        let gains = (0..words.next::<usize>()).map(|_| {
            words.word();
            let value: Rational = words.sparse().iter().filter_map(|(at, x)| Some(objective.get(at)? * x)).sum();
            value * Rational::from(sense)
        });
        let step = Rational::from(i32::from(proof.is_integral(&objective)));
        let side = gains.max().map(|best| (best + step) * Rational::from(sense));
        proof.cutoff = side.map(|side| Inequality { form: objective.clone(), sense, side });
        words.pass("DER");
        for _ in 0..words.next::<usize>() {
            let (label, index, start) = (words.word(), proof.facts.len(), words.places[words.at].start);
            let step = Step { claim: words.inequality(&objective), rule: words.rule() };
            let assumptions = proof.judge(index, &step).unwrap_or_else(|| panic!("{label} does not follow"));
            proof.admit(step.claim.clone(), assumptions);
            proof.derivations.push(Derivation { index, bytes: start..words.places[words.at - 1].end, step });
            words.word();
            words.takes("global");
        }
        proof
    }
}

struct Reader<'a> {
    text: &'a str,
    places: Vec<Range<usize>>,
    at: usize,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        let words = text.lines().flat_map(|line| line.split_whitespace().take_while(|word| !word.starts_with('%')));
        let start = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
        Self { text, places: words.map(|word| start(word)..start(word) + word.len()).collect(), at: 0 }
    }

    fn word(&mut self) -> &'a str {
        self.at += 1;
        &self.text[self.places[self.at - 1].clone()]
    }

    fn takes(&mut self, word: &str) -> bool {
        let is_next = self.places.get(self.at).is_some_and(|place| self.text[place.clone()] == *word);
        self.at += usize::from(is_next);
        is_next
    }

    fn pass(&mut self, keyword: &str) {
        while self.word() != keyword {}
    }

    fn next<T: std::str::FromStr<Err: fmt::Debug>>(&mut self) -> T {
        self.word().parse().unwrap()
    }

    fn sparse(&mut self) -> Sparse {
        let entries = (0..self.next::<usize>()).map(|_| (self.next(), self.next::<Rational>()));
        entries.filter(|entry| !entry.1.is_zero()).collect()
    }

    fn inequality(&mut self, objective: &Sparse) -> Inequality {
        let (sense, side) = ("LEG".find(self.word()).unwrap() as i32 - 1, self.next());
        Inequality { sense, side, form: if self.takes("OBJ") { objective.clone() } else { self.sparse() } }
    }

    fn rule(&mut self) -> Rule {
        self.pass("{");
        let rule = match self.word() {
            "asm" => Rule::Assumed,
            "sol" => Rule::Improving,
            "uns" => Rule::Unsplit([(); 4].map(|()| self.next())),
            "rnd" => Rule::Rounded(self.sparse()),
            _ if self.takes("weak") => {
                self.pass("{");
                let bounds = (0..self.next::<usize>()).map(|_| {
                    let bound = (self.word() == "U", self.next(), self.next());
                    self.word();
                    bound
                });
                let bounds = bounds.collect();
                self.pass("}");
                Rule::Weak(bounds, self.sparse())
            }
            _ => Rule::Linear(self.sparse()),
        };
        self.pass("}");
        rule
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |entries: &Sparse| {
            entries.iter().fold(entries.len().to_string(), |text, (at, value)| text + &format!(" {at} {value}"))
        };
        let rule = match &self.rule {
            Rule::Assumed => "asm".into(),
            Rule::Improving => "sol".into(),
            Rule::Linear(weights) => format!("lin {}", listed(weights)),
            Rule::Rounded(weights) => format!("rnd {}", listed(weights)),
            Rule::Unsplit([a, b, c, d]) => format!("uns {a} {b} {c} {d}"),
            Rule::Weak(bounds, weights) => {
                let spelled =
                    |&(is_upper, variable, at)| format!(" {} {variable} {at} 0", if is_upper { 'U' } else { 'L' });
                let named: String = bounds.iter().map(spelled).collect();
                format!("lin weak {{ {}{named} }} {}", bounds.len(), listed(weights))
            }
        };
        let Inequality { form, sense, side } = &self.claim;
        write!(f, "{} {side} {} {{ {rule} }}", ["L", "E", "G"][(sense + 1) as usize], listed(form))
    }
}
