// The look of a PDF report. pdf.py appends calls of these functions, with every text as a string.
#let ink = rgb("#1c2733")
#let grey = rgb("#5b6775")
#let accent = rgb("#17395c")
#let hairline = 0.4pt + rgb("#d9dee4")

// Mathematics
#let up(body) = math.upright(body)
#let op-(sign, space) = h(space * 1em) + math.class("normal", up(sign)) + h(space * 1em)
#let gap(space) = h(space * 1em)
#let sans(body, weight) = text(font: "Inter", weight: weight, size: 0.88em, features: ("cv08",), body)
#let frac(above, below) = math.display(math.frac(math.display(above), math.display(below)))
#let script(base, below, above) = math.attach(math.scripts(base), b: below, t: above)
#let fenced(fences, body) = (
  "()": $lr((#body))$, "{}": $lr({#body})$, "||": $abs(#body)$, "⌊⌋": $floor(#body)$, "⌈⌉": $ceil(#body)$,
).at(fences).body
#let maths(body) = box(math.equation(body))
#let lines(lead, rows) = math.equation(block: true, lead + rows.map(row => $&$.body + row).join(linebreak()))
#let shrunk(body) = layout(room => {
  let natural = measure(body).width
  if natural <= room.width { body } else { scale(room.width / natural * 100%, reflow: true, box(width: natural, body)) }
})

// Parts of a line
#let bold(body) = text(weight: 600, body)
#let quiet(body) = text(fill: grey, size: 0.92em, body)
#let code(body) = text(font: "DejaVu Sans Mono", size: 0.88em, body)
#let anchor(name) = [#metadata(none)#label(name)]
#let to(name, body) = link(label(name), body)
#let verdict(word, tone) = box(
  fill: if tone == "pass" { tones.at(tone).at(1) } else { tones.at(tone).at(0) },
  stroke: 0.4pt + tones.at(tone).at(0), radius: 1.5pt, inset: (x: 3.2pt), outset: (y: 2pt),
  text(size: 6.5pt, weight: 600, fill: if tone == "pass" { tones.at(tone).at(0) } else { white }, word),
)
#let bar(figure, share, tone) = box({
  let colour = tones.at(tone).at(0)
  box(width: calc.max(3.6, 0.6 * figure.len()) * 1em, text(weight: 600, number-width: "tabular", fill: if tone == "pass" { ink } else { colour }, figure))
  box(width: 9em, height: 0.73em, {
    place(rect(width: bar-limit * 100%, height: 100%, fill: rgb("#e3e7ec")))
    place(rect(width: share * 100%, height: 100%, fill: colour))
    place(dx: bar-limit * 100%, dy: -0.2em, line(angle: 90deg, length: 1.13em, stroke: 0.5pt + ink))
  })
})

// Blocks
#let topic(level, anchor, body) = block(
  width: 100%, above: 13pt, below: 1pt, inset: (bottom: 3.5pt), stroke: (bottom: 0.6pt + accent), sticky: true,
  { show heading: set text(size: 10pt); anchor; heading(level: level, body) },
)
#let part(level, anchor, body) = {
  pagebreak(weak: true)
  [#metadata(body)<part>]
  block(below: 7pt, sticky: true, { show heading: set text(size: 14pt); anchor; heading(level: level, body) })
}
#let clause(level, anchor, title, layer) = block(
  width: 100%, above: 7pt, below: 0pt, inset: (x: 4pt, y: 4.2pt), fill: rgb("#edf1f6"), sticky: true,
  grid(columns: (1fr, auto), column-gutter: 8pt, align: bottom, anchor + heading(level: level, title), text(size: 7pt, fill: grey, layer)),
)
#let banner(word, tone, first, details) = block(above: 8pt, below: 8pt, breakable: details.len() > 12, {
  let (strong, wash) = tones.at(tone)
  [#metadata((word, tone))<outcome>]
  grid(
    columns: (if word.len() > 5 { 34mm } else { 27mm }, 1fr), fill: (strong, wash), stroke: 0.6pt + strong, inset: (x: 8pt, y: 9pt),
    align: (center + horizon, horizon),
    text(size: if word.len() > 8 { 12pt } else { 15pt }, weight: 600, fill: white, word),
    stack(spacing: 7pt, text(size: 9.8pt, first), ..details),
  )
})
#let notice(label, items) = block(
  width: 100%, above: 9pt, below: 7pt, inset: 7pt, fill: tones.unconfirmed.at(1), stroke: (left: 2.4pt + tones.unconfirmed.at(0)),
  block(sticky: true, below: 6pt, text(weight: 600, fill: tones.unconfirmed.at(0), label)) + list(..items),
)
#let tabled(widths, sides, header, cells) = block(above: 1pt, below: 6pt, {
  table(
    columns: widths, stroke: (_, _) => (bottom: hairline), inset: (left: 0pt, right: 9pt, y: 3.7pt),
    align: sides.clusters().map(side => if side == "r" { right } else { left }),
    ..if header.len() > 0 { (table.header(..header.map(cell => text(size: 0.88em, weight: 600, fill: grey, cell))),) },
    ..cells,
  )
})
#let picture(svg, caption, width) = block(width: 100%, breakable: false, align(center, {
  layout(room => {
    let drawn = image.with(bytes(svg), format: "svg", alt: caption)
    let wide = drawn(width: width * room.width)
    // A tall one still leaves room for the summary above it.
    if measure(wide).height > 160mm { drawn(height: 160mm) } else { wide }
  })
  text(size: 7pt, fill: grey, caption)
}))
#let listing(body) = block(width: 100%, inset: 7pt, fill: rgb("#f4f6f8"), code(body))
#let beside(above, share, left, right) = block(above: above, grid(columns: (share * 1fr, (1 - share) * 1fr), column-gutter: 6mm, left, right))
#let working(description, body, reference, source, tone, whole) = block(
  width: 100%, spacing: 0pt, inset: (x: 4pt, y: 5pt), breakable: not whole,
  fill: if tone != none { tones.at(tone).at(1) },
  stroke: (bottom: 0.4pt + rgb("#e8ebef"), left: if tone != none { 1.8pt + tones.at(tone).at(0) }),
  grid(
    columns: (35mm, 1fr, 20mm), column-gutter: 2.5mm, align: (left, left, right),
    text(size: 7.5pt, description),
    stack(spacing: 5.5pt, ..body),
    text(size: 7.5pt, reference) + if reference != "" { linebreak() } + text(size: 6pt, fill: grey, source),
  ),
)
#let remarks(rows) = text(size: 7.1pt, fill: grey, lines(none, rows))

// The head of a page names the member on it, and that member's verdict.
#let running-head(title) = context if here().page() > 1 {
  let latest(name) = query(name).filter(found => found.location().page() <= here().page()).at(-1, default: none)
  let (part, outcome) = (latest(<part>), latest(<outcome>))
  set text(size: 7.5pt, fill: grey)
  title
  if part != none { " · " + part.value }
  h(1fr)
  if outcome != none { verdict(..outcome.value) }
}

#let report(title, short-title, subtitle, signatures, program, body) = {
  set document(title: title, date: none)
  set text(font: "Inter", size: 8.5pt, fill: ink, lang: "en", hyphenate: false)
  set par(leading: 0.55em, spacing: 0.95em)
  set page(
    paper: "a4", margin: (top: 19mm, right: 13mm, bottom: 17mm, left: 17mm), header: running-head(short-title),
    footer: context text(size: 7.5pt, fill: grey)[#program #h(1fr) Page #counter(page).display("1 of 1", both: true)],
  )
  show heading: it => text(weight: 600, fill: accent, it.body)
  show heading: set text(size: 8.5pt)
  show math.equation: set text(font: ("STIX Two Math", "New Computer Modern Math"), size: 1.118em, weight: 400)
  show math.equation.where(block: true): set align(left)
  show math.equation.where(block: true): set block(breakable: true)
  show math.equation.where(block: true): set par(leading: 0.5em)
  block(width: 100%, inset: (bottom: 8pt), stroke: (bottom: 1.3pt + accent), grid(
    columns: (1fr, auto), column-gutter: 6mm, align: bottom,
    stack(spacing: 7pt, text(size: 17pt, weight: 600, fill: accent, title), text(size: 9.3pt, fill: grey, subtitle)),
    if signatures.len() > 0 {
      set text(size: 7pt, fill: grey)
      grid(
        columns: (16mm, 29mm, 22mm), stroke: 0.4pt + rgb("#b4bcc6"), inset: (x: 3.5pt, y: 5.5pt),
        ..signatures.map(role => (role, none, "Date")).flatten(),
      )
    },
  ))
  body
}
