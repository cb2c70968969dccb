#include "evoterra/io/detail/latex_text.hpp"

#include <fmt/core.h>

#include <boost/locale/encoding_utf.hpp>
#include <cctype>
#include <optional>
#include <utility>

namespace evoterra::detail {
namespace {

// In each table, a character is followed by its LaTeX and a space. All commands are those of
// LaTeX's kernel.

// Its default font encoding, OT1, lacks the characters that are taken from T1.
constexpr std::u32string_view latex_text_symbols =
    UR"(\\textbackslash{} ~\textasciitilde{} ^\textasciicircum{} <\textless{} >\textgreater{} )"
    UR"(|\textbar{} "\texttt{\char34} `\textasciigrave{} &\& %\% $\$ #\# _\_ {\{ }\} )"
    UR"(–\textendash{} —\textemdash{} ‘{}\textquoteleft{} ’{}\textquoteright{} …\ldots{} )"
    UR"(“\textquotedblleft{} ”\textquotedblright{} €\texteuro{} ‰\textperthousand{} ‐-{} ‑-{} )"
    UR"(«\UseTextSymbol{T1}{\guillemotleft} »\UseTextSymbol{T1}{\guillemotright} )"
    UR"(‹\UseTextSymbol{T1}{\guilsinglleft} ›\UseTextSymbol{T1}{\guilsinglright} )"
    UR"(‚\UseTextSymbol{T1}{\quotesinglbase} „\UseTextSymbol{T1}{\quotedblbase} )"
    UR"(Ð\UseTextSymbol{T1}{\DH} ð\UseTextSymbol{T1}{\dh} Þ\UseTextSymbol{T1}{\TH} )"
    UR"(þ\UseTextSymbol{T1}{\th} Đ\UseTextSymbol{T1}{\DJ} đ\UseTextSymbol{T1}{\dj} )"
    UR"(Ŋ\UseTextSymbol{T1}{\NG} ŋ\UseTextSymbol{T1}{\ng} ˛\UseTextAccent{T1}{\k}{} )"
    UR"(Ą\UseTextAccent{T1}{\k}{A} ą\UseTextAccent{T1}{\k}{a} Ę\UseTextAccent{T1}{\k}{E} )"
    UR"(ę\UseTextAccent{T1}{\k}{e} Į\UseTextAccent{T1}{\k}{I} į\UseTextAccent{T1}{\k}{i} )"
    UR"(Ų\UseTextAccent{T1}{\k}{U} ų\UseTextAccent{T1}{\k}{u} Ǫ\UseTextAccent{T1}{\k}{O} )"
    UR"(ǫ\UseTextAccent{T1}{\k}{o} ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX )"
    U"\u2002~ \u2003\\quad{} \u2007~ \u2009\\, \u200A\\, \u202F\\, \u3000\\quad{} "  // Spaces.
    U"\u200B{} \u200C{} \u200D{} \u2060{} \uFE0E{} \uFE0F{} ";                       // Invisible.

constexpr std::u32string_view latex_math_symbols =
    UR"(α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa )"
    UR"(λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi )"
    UR"(ψ\psi ω\omega ϵ\epsilon ϑ\vartheta ϕ\phi ϖ\varpi ϱ\varrho Γ\Gamma Δ\Delta Θ\Theta )"
    UR"(Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ά\acute\alpha )"
    UR"(έ\acute\varepsilon ή\acute\eta ί\acute\iota ό\acute{o} ύ\acute\upsilon ώ\acute\omega )"
    UR"(≤\leq ≥\geq ⩽\leq ⩾\geq ≠\neq ≈\approx ≡\equiv ∼\sim ≃\simeq ≅\cong ∝\propto ≪\ll ≫\gg )"
    UR"(≺\prec ≻\succ ⪯\preceq ⪰\succeq −- ∓\mp ∗\ast ∘\circ ∙\bullet ⋅\cdot ⋆\star ∕/ ⊕\oplus )"
    UR"(⊖\ominus ⊗\otimes ⊙\odot ∞\infty √\surd ∂\partial ∇\nabla ∆\Delta ∑\sum ∏\prod ∫\int )"
    UR"(∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∩\cap ∪\cup ∖\setminus )"
    UR"(∅\emptyset ∀\forall ∃\exists ∧\wedge ∨\vee ⊤\top ⊥\perp ∥\parallel ∣\mid ‖\| ∠\angle )"
    UR"(←\leftarrow →\rightarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ↕\updownarrow ↗\nearrow )"
    UR"(↘\searrow ↙\swarrow ↖\nwarrow ↦\mapsto ⇐\Leftarrow ⇒\Rightarrow ⇔\Leftrightarrow )"
    UR"(⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ⋯\cdots ′{}' ″{}'' ℓ\ell ℏ\hbar )"
    UR"(ℵ\aleph ℕ\mathbf{N} ℤ\mathbf{Z} ℚ\mathbf{Q} ℝ\mathbf{R} ℂ\mathbf{C} △\triangle )"
    UR"(⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ⁼^= ⁽^( ⁾^) ⁱ^i ⁿ^n ᵀ^T )"
    UR"(₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₊_+ ₋_- ₌_= ₍_( ₎_) ₐ_a ₑ_e ₕ_h ᵢ_i ⱼ_j ₖ_k ₗ_l )"
    UR"(ₘ_m ₙ_n ₒ_o ₚ_p ᵣ_r ₛ_s ₜ_t ᵤ_u ᵥ_v ₓ_x )";

// Combining accents, which follow their letter.
constexpr std::u32string_view latex_text_accents =
    U"\u0300\\` \u0301\\' \u0302\\^ \u0303\\~ \u0304\\= \u0305\\= \u0306\\u \u0307\\. \u0308\\\" "
    U"\u030A\\r \u030B\\H \u030C\\v \u0323\\d \u0327\\c \u0328\\UseTextAccent{T1}{\\k} ";
constexpr std::u32string_view latex_math_accents =
    U"\u0300\\grave \u0301\\acute \u0302\\hat \u0303\\tilde \u0304\\bar \u0305\\bar \u0307\\dot "
    U"\u0308\\ddot \u20D7\\vec ";

constexpr std::string_view character_command = R"(\evoterrachar)";

std::string utf8_of(std::u32string_view text) {
  return boost::locale::conv::utf_to_utf<char>(text.data(), text.data() + text.size());
}

std::optional<std::string> latex_in(std::u32string_view table, char32_t character) {
  for (std::size_t start = 0, end = 0; start < table.size(); start = end + 1) {
    end = table.find(U' ', start);
    if (table[start] == character) return utf8_of(table.substr(start + 1, end - start - 1));
  }
  return {};
}

std::string latex_character(char32_t character) {
  if (auto text = latex_in(latex_text_symbols, character)) return *text;
  std::string itself = utf8_of({&character, 1});
  if (character < 0x80) return itself;
  if (auto math = latex_in(latex_math_symbols, character)) return '$' + *math + '$';
  // LaTeX reads the rest of Latin-1 and Latin Extended-A itself, except for a few letters.
  constexpr std::u32string_view unknown_latin = U"ĦħĸĿŀŉŦŧſ";
  const bool is_latin = character >= 0xA0 && character <= 0x17F;
  if (is_latin && unknown_latin.find(character) == unknown_latin.npos) return itself;
  return fmt::format("{}{{{}}}{{{:04X}}}", character_command, itself, unsigned{character});
}

/// The LaTeX `base` with `character` on it, if that is an accent which suits it.
std::optional<std::string> with_accent(const std::string& base, char32_t character) {
  const bool is_letter = base.size() == 1 && std::isalpha(static_cast<unsigned char>(base[0])) != 0;
  if (character < 0x300 || !(is_letter || base.starts_with('$'))) return {};
  const std::optional<std::string> text = latex_in(latex_text_accents, character);
  if (text && is_letter) return *text + '{' + base + '}';
  const std::optional<std::string> math = latex_in(latex_math_accents, character);
  if (!math) return {};
  return '$' + *math + '{' + (is_letter ? base : base.substr(1, base.size() - 2)) + "}$";
}

}  // namespace

std::string latex_text(std::string_view line) {
  // At the start of a row, these would be read as part of the line break before it.
  const std::size_t first = line.find_first_not_of(' ');
  std::string text = first != line.npos && (line[first] == '[' || line[first] == '*') ? "{}" : "";
  std::string last;  // Held back, since an accent may follow.
  for (const char32_t character :
       boost::locale::conv::utf_to_utf<char32_t>(line.data(), line.data() + line.size())) {
    if (std::optional<std::string> accented = with_accent(last, character)) {
      last = std::move(*accented);
      continue;
    }
    std::string next = latex_character(character);
    // TeX joins two of these into a dash or a quotation mark.
    if (next.starts_with(last) && (last == "-" || last == "'" || last == ",")) last += "{}";
    text += std::exchange(last, std::move(next));
  }
  return text + last;
}

std::string latex_definitions(std::string_view latex) {
  if (latex.find(character_command) == latex.npos) return "";
  // XeTeX and LuaTeX have \Umathcode. LaTeX defines \u8:X for each character X that it can set.
  return R"(% A character, or its code point if pdfLaTeX has no definition of it.
\providecommand{\evoterrachar}[2]{\ifdefined\Umathcode#1\else
  \ifcsname u8:\detokenize{#1}\endcsname#1\else\texttt{[U+#2]}\fi\fi}%
)";
}

}  // namespace evoterra::detail
