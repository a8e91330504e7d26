//! The characters that a basic installation of LaTeX can draw, and how to ask for each.
//!
//! In these lists each entry is a character, followed directly by what stands for it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum Glyph {
    Text(&'static str),
    /// The default encoding, OT1, lacks it.
    TextInT1(&'static str),
    Math(&'static str),
    /// A command of the package `amssymb`, and where its fonts have the character.
    Ams {
        command: &'static str,
        slot: Slot,
    },
    InFont(Slot),
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub font: &'static str,
    pub number: u8,
}

/// After `\\`, a bare `[` or `*` would be read as its option. The others in braces would form
/// ligatures. Packages for some languages give `"` a meaning.
const TEXT: &str = r#"
    #\# $\$ %\% &\& _\_ {\{ }\} [{[} *{*} -{-} \\textbackslash{} ~\textasciitilde{}
    ^\textasciicircum{} '\textquotesingle{} `\textasciigrave{} "\texttt{\char34}
    ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{} ł\l{} Ł\L{} ı\i{} ȷ\j{} ¡\textexclamdown{}
    ¿\textquestiondown{} ‐{-} ‑{-} –\textendash{} —\textemdash{} ‘\textquoteleft{}
    ’\textquoteright{} “\textquotedblleft{} ”\textquotedblright{} …\dots{} §\S{} ¶\P{} †\dag{}
    ‡\ddag{} £\pounds{} €\texteuro{} ¥\textyen{} ¢\textcent{} ¤\textcurrency{} ©\textcopyright{}
    ®\textregistered{} ™\texttrademark{} °\textdegree{} ‰\textperthousand{} №\textnumero{}
    ¦\textbrokenbar{} ´\textasciiacute{} ¨\textasciidieresis{} ¯\textasciimacron{}
    ª\textordfeminine{} º\textordmasculine{} ¼\textonequarter{} ½\textonehalf{}
    ¾\textthreequarters{} ␣\textvisiblespace{} ※\textreferencemark{} ♪\textmusicalnote{}
    ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX
"#;

const TEXT_IN_T1: &str = r"
    ð\dh Ð\DH þ\th Þ\TH đ\dj Đ\DJ ŋ\ng Ŋ\NG «\guillemotleft »\guillemotright ‹\guilsinglleft
    ›\guilsinglright „\quotedblbase ‚\quotesinglbase
";

const MATH: &str = r"
    << >> ||
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu
    ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    ϵ\epsilon ϑ\vartheta ϕ\phi ϖ\varpi ϱ\varrho µ\mu ɛ\varepsilon Γ\Gamma Δ\Delta Θ\Theta
    Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ∆\Delta
    ¬\neg ∧\wedge ∨\vee ⊤\top ⊥\bot ⟂\perp ∀\forall ∃\exists ⊢\vdash ⊣\dashv ⊨\models ⊧\models
    ⋀\bigwedge ⋁\bigvee ∅\emptyset ∈\in ∉\notin ∋\ni ∩\cap ∪\cup ⊎\uplus ⋂\bigcap ⋃\bigcup
    ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊑\sqsubseteq ⊒\sqsupseteq ⊓\sqcap ⊔\sqcup ∖\setminus
    −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∗\ast ⋆\star ∘\circ ◦\circ •\bullet ∙\bullet ∕/
    ⋄\diamond ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot ≀\wr ⨿\amalg ∑\sum ∏\prod ∐\coprod ∫\int
    ∮\oint √\surd ∞\infty ∂\partial ∇\nabla ℵ\aleph ℓ\ell ℘\wp ℜ\Re ℑ\Im ℏ\hbar ℎh ∠\angle
    ≠\neq ≤\leq ≥\geq ≪\ll ≫\gg ≡\equiv ∼\sim ≃\simeq ≈\approx ≅\cong ≍\asymp ≐\doteq ∝\propto
    ≺\prec ≻\succ ⪯\preceq ⪰\succeq ∣\mid ∥\parallel ‖\| ⋈\bowtie ⌣\smile ⌢\frown ∶: ∷:: ≔:= ⩴::=
    →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↕\updownarrow ⇒\Rightarrow
    ⇐\Leftarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow ⇕\Updownarrow ↗\nearrow ↘\searrow
    ↙\swarrow ↖\nwarrow ↦\mapsto ⟼\longmapsto ⟶\longrightarrow ⟵\longleftarrow
    ⟷\longleftrightarrow ⟹\Longrightarrow ⟸\Longleftarrow ⟺\Longleftrightarrow ↪\hookrightarrow
    ↩\hookleftarrow ⇀\rightharpoonup ⇁\rightharpoondown ↼\leftharpoonup ↽\leftharpoondown
    ⇌\rightleftharpoons ⟨\langle ⟩\rangle 〈\langle 〉\rangle ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor
    ⟦{[}\![ ⟧]\!] ⟪\langle\!\langle ⟫\rangle\!\rangle ′{}' ″{}'' ‴{}''' ⋯\cdots ⋮\vdots ⋱\ddots
    △\bigtriangleup ▽\bigtriangledown ◁\triangleleft ▷\triangleright ○\bigcirc ◯\bigcirc
    ♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit ♭\flat ♮\natural ♯\sharp
";

/// With the slot in hexadecimal. A command that plain LaTeX defines as an error is left out.
const IN_MSAM: &str = r"
    ⊡\boxdot:00 ⊞\boxplus:01 ⊠\boxtimes:02 □\square:03 ◻\square:03 ☐\square:03 ■\blacksquare:04
    ∎\blacksquare:04 ◇\lozenge:06 ◊\lozenge:06 ◆\blacklozenge:07 ↻\circlearrowright:08
    ↺\circlearrowleft:09 ⇋\leftrightharpoons:0B ⊟\boxminus:0C ⊩\Vdash:0D ⊪\Vvdash:0E
    ↠\twoheadrightarrow:10 ↞\twoheadleftarrow:11 ⇇\leftleftarrows:12 ⇉\rightrightarrows:13
    ↾\upharpoonright:16 ↣\rightarrowtail:1A ↢\leftarrowtail:1B ⇆\leftrightarrows:1C
    ⇄\rightleftarrows:1D ⇝\rightsquigarrow:20 ↝\rightsquigarrow:20 ↭\leftrightsquigarrow:21
    ≗\circeq:24 ≿\succsim:25 ≳\gtrsim:26 ⊸\multimap:28 ∴\therefore:29 ∵\because:2A ≜\triangleq:2C
    ≾\precsim:2D ≲\lesssim:2E ≼\preccurlyeq:34 ≦\leqq:35 ⩽\leqslant:36 ≶\lessgtr:37
    ‵\backprime:38 ≽\succcurlyeq:3C ≧\geqq:3D ⩾\geqslant:3E ≷\gtrless:3F ⊏:40
    ⊐:41 ⊳\vartriangleright:42 ⊲\vartriangleleft:43 ⊵\trianglerighteq:44
    ⊴\trianglelefteq:45 ★\bigstar:46 ▼\blacktriangledown:48 ▶\blacktriangleright:49
    ◀\blacktriangleleft:4A ▲\blacktriangle:4E ⇛\Rrightarrow:56 ⇚\Lleftarrow:57 ✓\checkmark:58
    ⊻\veebar:59 ⊼\barwedge:5A ⋐\Subset:62 ⋑\Supset:63 ⋏\curlywedge:66 ⋎\curlyvee:67 ⋘\lll:6E
    ⋙\ggg:6F ⌜\ulcorner:70 ⌝\urcorner:71 ∔\dotplus:75 ∽\backsim:76 ⌞\llcorner:78 ⌟\lrcorner:79
    ∁\complement:7B ⊺\intercal:7C ⊚\circledcirc:7D ⊛\circledast:7E
";

const IN_MSBM: &str = r"
    ⊊\subsetneq:28 ⊋\supsetneq:29 ∦\nparallel:2C ∤\nmid:2D ⊬\nvdash:30 ⊮\nVdash:31 ⊭\nvDash:32
    ↚\nleftarrow:38 ↛\nrightarrow:39 ⇍\nLeftarrow:3A ⇏\nRightarrow:3B ⇎\nLeftrightarrow:3C
    ↮\nleftrightarrow:3D ⌀\varnothing:3F ∄\nexists:40 ℧:66 ℶ\beth:69 ℷ\gimel:6A ℸ\daleth:6B
    ⋖\lessdot:6C ⋗\gtrdot:6D ⋉\ltimes:6E ⋊\rtimes:6F ≊\approxeq:75 ↶\curvearrowleft:78
    ↷\curvearrowright:79 ϝ\digamma:7A ϰ\varkappa:7B
";

/// The American Mathematical Society's Cyrillic font needs no package, unlike the encoding T2A.
const IN_WNCYR: &str = "
    А41 Б42 В56 Г47 Д44 Е45 Ё13 Ж11 З5A И49 Й12 К4B Л4C М4D Н4E О4F П50 Р52 С53 Т54 У55 Ф46 Х48 Ц43
    Ч51 Ш58 Щ57 Ъ5F Ы59 Ь5E Э03 Ю10 Я17 Њ00 Љ01 Џ02 І04 Є05 Ђ06 Ћ07 Ѕ16 Ј4A
    а61 б62 в76 г67 д64 е65 ё1B ж19 з7A и69 й1A к6B л6C м6D н6E о6F п70 р72 с73 т74 у75 ф66 х68 ц63
    ч71 ш78 щ77 ъ7F ы79 ь7E э0B ю18 я1F њ08 љ09 џ0A і0C є0D ђ0E ћ0F ѕ1E ј6A
";

fn entries(list: &'static str) -> impl Iterator<Item = (char, &'static str)> {
    list.split_whitespace().filter_map(|entry| {
        let mut characters = entry.chars();
        Some((characters.next()?, characters.as_str()))
    })
}

fn slot(font: &'static str, number: &str) -> Slot {
    Slot { font, number: u8::from_str_radix(number, 16).expect("a slot is in hexadecimal") }
}

static GLYPHS: LazyLock<FxHashMap<char, Glyph>> = LazyLock::new(|| {
    let mut glyphs = FxHashMap::default();
    glyphs.extend(entries(TEXT).map(|(key, text)| (key, Glyph::Text(text))));
    glyphs.extend(entries(TEXT_IN_T1).map(|(key, text)| (key, Glyph::TextInT1(text))));
    glyphs.extend(entries(MATH).map(|(key, math)| (key, Glyph::Math(math))));
    glyphs.extend(entries(IN_WNCYR).map(|(key, at)| (key, Glyph::InFont(slot("wncyr10", at)))));
    for (font, list) in [("msam10", IN_MSAM), ("msbm10", IN_MSBM)] {
        for (key, entry) in entries(list) {
            let (command, number) = entry.split_once(':').expect("a slot follows the command");
            let slot = slot(font, number);
            let glyph =
                if command.is_empty() { Glyph::InFont(slot) } else { Glyph::Ams { command, slot } };
            glyphs.insert(key, glyph);
        }
    }
    glyphs
});

/// `None` also for the ASCII characters that stand for themselves.
pub fn glyph(character: char) -> Option<Glyph> {
    GLYPHS.get(&character).copied()
}

/// The command that raises or lowers the character's plain form.
pub fn script(character: char) -> Option<&'static str> {
    match character {
        '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => Some(r"\textsubscript"),
        '¹' | '²' | '³' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶜ'..='ᶿ' => {
            Some(r"\textsuperscript")
        }
        _ => None,
    }
}

/// The font of a mathematical letter such as `ℕ` or `𝒜`, whose plain form is `plain`.
pub fn alphabet(character: char, plain: char) -> Option<&'static str> {
    // Unicode's alphabets in their order, each of 52 letters.
    const FONTS: [&str; 13] = [
        "cmbx10", "cmmi10", "cmmib10", "cmsy10", "cmbsy10", "eufm10", "msbm10", "eufb10", "cmss10",
        "cmssbx10", "cmssi10", "cmssbx10", "cmtt10",
    ];
    let font = match character {
        'ℂ' | 'ℍ' | 'ℕ' | 'ℙ' | 'ℚ' | 'ℝ' | 'ℤ' => "msbm10",
        'ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ' => "cmsy10",
        'ℭ' | 'ℌ' | 'ℨ' => "eufm10",
        _ => FONTS.get((character as usize).checked_sub('𝐀' as usize)? / 52)?,
    };
    let has_only_capitals = matches!(font, "cmsy10" | "cmbsy10" | "msbm10");
    (plain.is_ascii_uppercase() || plain.is_ascii_lowercase() && !has_only_capitals).then_some(font)
}

/// A combining mark.
#[derive(Clone, Copy)]
pub enum Accent {
    /// The command for text fits a plain letter. The one for mathematics fits over anything.
    Above {
        text: Option<&'static str>,
        math: Option<&'static str>,
    },
    Below(&'static str),
    Ogonek,
    Stroke,
}

pub fn accent(mark: char) -> Option<Accent> {
    let above = |text, math| Accent::Above { text: Some(text), math: Some(math) };
    Some(match mark {
        '\u{300}' => above(r"\`", r"\grave"),
        '\u{301}' => above(r"\'", r"\acute"),
        '\u{302}' => above(r"\^", r"\hat"),
        '\u{303}' => above(r"\~", r"\tilde"),
        '\u{304}' | '\u{305}' => above(r"\=", r"\bar"),
        '\u{306}' => above(r"\u", r"\breve"),
        '\u{307}' => above(r"\.", r"\dot"),
        '\u{308}' => above(r#"\""#, r"\ddot"),
        '\u{30a}' => above(r"\r", r"\mathring"),
        '\u{30b}' => Accent::Above { text: Some(r"\H"), math: None },
        '\u{30c}' => above(r"\v", r"\check"),
        '\u{20d7}' => Accent::Above { text: None, math: Some(r"\vec") },
        '\u{323}' => Accent::Below(r"\d"),
        '\u{326}' => Accent::Below(r"\textcommabelow"),
        '\u{327}' => Accent::Below(r"\c"),
        '\u{331}' => Accent::Below(r"\b"),
        '\u{332}' => Accent::Below(r"\underline"),
        '\u{328}' => Accent::Ogonek,
        '\u{338}' => Accent::Stroke,
        _ => return None,
    })
}
