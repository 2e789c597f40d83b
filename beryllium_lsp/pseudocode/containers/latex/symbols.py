"""What LaTeX's commands print."""

from __future__ import annotations

import unicodedata

from beryllium_lsp.pseudocode.vocabulary import vocabulary

_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon
    phi chi psi omega"""
GREEK = {
    spelled: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda')}")
    for name in _GREEK.split()
    for case, spelled in (("SMALL", name), ("SMALL", f"var{name}"), ("CAPITAL", name.title()))
}
# Relations and words are set off by blanks; the others are not.
_SPACED = {
    "←": "gets leftarrow longleftarrow Leftarrow coloneqq coloneq assign triangleq defeq larr",
    "→": "to rightarrow longrightarrow mapsto",
    "↔": "iff leftrightarrow Leftrightarrow longleftrightarrow rightleftarrows",
    "≤": "le leq leqslant preceq",
    "≥": "ge geq geqslant succeq",
    "≠": "ne neq",
    "<": "lt prec textless",
    ">": "gt succ textgreater",
    "==": "isequal",
    "≡": "equiv",
    "≈": "approx simeq cong",
    "~": "sim sample",
    "∈": "in",
    "∉": "notin",
    "⊆": "subseteq subset subsetneq sqsubseteq",
    "⊇": "supseteq supset",
    "∪": "cup uplus sqcup",
    "∩": "cap",
    "\\": "setminus backslash smallsetminus textbackslash",
    "and": "land wedge AND And KwAnd",
    "or": "lor vee OR Or KwOr",
    "not": "lnot neg NOT Not KwNot",
    "xor": "oplus XOR Xor xor",
    "mod": "bmod mod",
    "to": "TO To KwTo",
    "downto": "DOWNTO Downto DownTo KwDownTo KwDownto",
    "by": "By KwBy BY",
    "in": "In IN",
    "·": "cdot times odot otimes bullet",
    "÷": "div",
    "±": "pm",
    "∘": "circ",
    "|": "mid",
    "∤": "nmid",
    "<<": "ll",
    ">>": ">> gg",
    "…": "dots ldots cdots dotsc dotsb vdots hdots textellipsis",
    "∀": "forall",
    "⇒": "Rightarrow implies Longrightarrow",
    "∝": "propto",
    "||": "parallel concat",
    "if": "pcif algorithmicif",
    "then": "pcthen algorithmicthen",
    "else": "pcelse algorithmicelse",
    "else if": "pcelseif",
    "for": "pcfor algorithmicfor",
    "for all": "pcforeach algorithmicforall",
    "while": "pcwhile algorithmicwhile",
    "do": "pcdo algorithmicdo",
    "end": "pcfi pcendif pcendfor pcendwhile algorithmicend",
    "repeat": "algorithmicrepeat",
    "until": "pcuntil algorithmicuntil",
    "return": "pcreturn algorithmicreturn",
    "∃": "exists",
    "▷": "triangleright rhd",
}
_TIGHT = {
    "∞": "infty",
    "∅": "emptyset varnothing empty",
    "⊥": "bot perp",
    "⊤": "top intercal",
    "⌊": "lfloor",
    "⌋": "rfloor",
    "⌈": "lceil",
    "⌉": "rceil",
    "⟨": "langle",
    "⟩": "rangle",
    "|": "vert lvert rvert textbar",
    "‖": "| Vert lVert rVert",
    "{": "{ lbrace",
    "}": "} rbrace",
    "[": "lbrack",
    "]": "rbrack",
    "∑": "sum",
    "∏": "prod",
    "⋃": "bigcup",
    "⋁": "bigvee",
    "⋀": "bigwedge",
    "∇": "nabla",
    "∂": "partial",
    "l": "ell",
    "d": "dif diff",
    "'": "prime",
    "*": "star ast",
    "†": "dagger",
    "∫": "int",
    "⋂": "bigcap",
    "⊕": "bigoplus",
    "": "NoValue S",
    ":": "colon",
    "..": "twodots",
    "true": "TRUE True KwTrue",
    "false": "FALSE False KwFalse",
    "_": "_ textunderscore",
    "%": "%",
    "&": "&",
    "#": "#",
    "$": "$",
}
SYMBOLS = {name: f" {symbol} " for symbol, names in _SPACED.items() for name in names.split()}
SYMBOLS |= {name: symbol for symbol, names in _TIGHT.items() for name in names.split()} | GREEK
OPERATOR_NAMES = vocabulary("""min max arg log lg ln exp sin cos tan det gcd argmin argmax deg dim inf sup Pr
    lim tanh arctan ker""")
# Commands whose one argument is printed as it is.
STYLES = vocabulary("""text textbf textit texttt textsc textrm textsf textsl textup textnormal emph
    underline mbox hbox fbox mathit mathrm mathbf mathsf mathtt mathcal mathbb mathscr mathfrak
    mathnormal boldsymbol bm pmb operatorname mathop mathbin mathrel ensuremath vec id proc const kw func
    var variable keyword code algname KwSty FuncSty DataSty ArgSty TextSty smash substack
    boxed mathclap tn fn pr cn ct textproc alert only uncover visible structure
    mathds mathbbm uline hl framebox textmd mathord vb vect acf acs acl acp gls Gls glspl acrshort""")
ACCENTS = {"hat": "\u0302", "widehat": "\u0302", "bar": "\u0304", "overline": "\u0304", "tilde": "\u0303"}
ACCENTS |= {"widetilde": "\u0303", "dot": "\u0307", "check": "\u030c", "acute": "\u0301", "grave": "\u0300"}
ACCENTS |= {"ddot": "\u0308", "breve": "\u0306"}
ENCLOSURES = {
    "sqrt": "√()",
    "floor": "⌊⌋",
    "ceil": "⌈⌉",
    "abs": "||",
    "card": "||",
    "norm": "‖‖",
    "set": "{}",
    "inner": "⟨⟩",
    "paren": "()",
}
ENCLOSURES |= {name.title(): brackets for name, brackets in ENCLOSURES.items()}
SILENT = vocabulary("""left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr bf it rm tt sc sf
    em sl cal bfseries itshape ttfamily scshape normalfont small footnotesize scriptsize tiny normalsize large
    Large displaystyle textstyle scriptstyle limits nolimits centering raggedright noindent hfill hfil relax
    xspace strut protect nonumber notag hline toprule midrule bottomrule smallskip medskip bigskip pause
    unskip DontPrintSemicolon PrintSemicolon SetAlgoLined SetAlgoVlined SetAlgoNoLine SetAlgoNoEnd
    LinesNumbered SetLine SetNoFillComment dontprintsemicolon NoCaptionOfAlgo nl Indp Indm allowbreak
    mathstrut ! / - onslide vfill expandafter sffamily rmfamily upshape mdseries boldmath Biggl Biggr
    bigm Bigm leavevmode nobreak newpage pushtabs poptabs begingroup endgroup makeatletter makeatother
    ignorespaces LinesNotNumbered SetNoLine SetAlgoShortEnd ContinuedFloat maketitle sloppy qedhere dimexpr
    linewidth textwidth algorithmicindent LARGE huge Huge SetVline linesnumbered fi selectfont nonl""")
# Commands that print nothing, and how many arguments they take.
DISCARDED = dict.fromkeys(
    vocabulary("""label vspace color index tag cite citep citet citealp citeauthor footnote footnotetext lnl
        nllabel IncMargin DecMargin SetAlgoSkip linespread algsetup algstore algrestore SetCommentSty
        SetArgSty SetFuncSty SetKwSty RestyleAlgo tikzmark textcolor colorbox parbox raisebox scalebox cline
        vphantom todo marginpar includegraphics setstretch SetDataSty SetAlFnt SetAlCapFnt captionsetup
        hypertarget usepackage documentclass input section subsection subsubsection chapter paragraph
        frametitle title url algtext hyperlink href usebeamercolor fontseries fontshape
        fontfamily"""),
    1,
) | dict.fromkeys(
    vocabulary("""setlength setcounter addtocounter SetInd rule fontsize multicolumn settowidth addtolength
        resizebox floatname algrenewtext"""),
    2,
)
DISCARDED |= {"makebox": 0, "SetNlSty": 3, "SetAlgorithmName": 3, "definecolor": 3}
# Commands that print one of their arguments: how many they take, and which.
CHOICES = {"mathchoice": (4, 0), "texorpdfstring": (2, 0), "underbrace": (1, 0), "overbrace": (1, 0)}
CHOICES |= {"ifbool": (3, 2), "iftoggle": (3, 2)}
# The document's own way of drawing these says nothing new.
KEPT = vocabulary(
    "gets argmin argmax sqrt floor ceil abs norm vec hat tilde bar emph textbf ref eqref caption"
)
SPACES = {
    "quad": 2,
    "qquad": 4,
    "enspace": 1,
    "indent": 4,
    "tab": 4,
    "ind": 4,
    "pcind": 4,
    " ": 1,
    ",": 0,
    ";": 1,
    ":": 1,
}
SPACES |= {"\n": 0, "space": 1, "thinspace": 0}
