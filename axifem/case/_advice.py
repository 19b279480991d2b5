"""The solver's advice, turned from Python into the words of a case file."""

import json
import re
from pathlib import Path

_HEADINGS = (
    "fix|traction|pressure|end_cap|force|body_force|gravity|spin|temperature|absorb|"
    "contact|bond|bolts|slide|keep_plane|foundation|bearing|attach"
)
_CHANGES = (
    (
        r"give preload=ax\.static\(model\), or for spin use campbell\. Otherwise use a model without loads",
        'add preload = true to [analysis], or for whirl use type = "campbell". Otherwise remove the loads',
    ),
    (r"For degrees, use math\.radians\.", 'For degrees, write "30 deg".'),
    (r"as in \(-0\.5, 0\.5\)", "as in [-0.5, 0.5]"),
    (r"such as \(1, 0, 0\)", "such as [1, 0, 0]"),
    (r"ufl\.cos\(model\.theta", "cos(theta"),
    (r"(?<= )model\.theta\b", "theta"),
    (r'(?<= )wavenumber="all"', 'wavenumber = "all" in [model]'),
    (r"pressure or traction with sector=, or force", "[[pressure]] or [[traction]] with sector, or [[force]]"),
    (r"(?<= )(sector|angle)=(?=[ .,])", r"\1"),
    (r"Read it with a model of .* can start a transient of this model", "Start from a run that sums them too"),
    (r"put them in the preload's model", "give them preload = true"),
    (r"Leave it out, and solve it with static, whose state can be the preload=", "Add preload = true to it"),
    (r"(?<=Lower it: )buckling|(?<=torque, which )buckling|(?<=[Uu]se )campbell", r'type = "\g<0>"'),
    (r"One rpm is 2π/60 rad/s\.", 'A bare speed is in rad/s; for rpm, write "6000 rpm".'),
    (r"(?<= )(traction|end_cap|pressure)(?= or force\.|, or hold r or z)", r"[[\1]]"),
    (r"(?<=\[\[traction\]\] or )force", "[[force]]"),
    (r" ?Compare positions with numpy\.isclose, not with ==\.", " Check the condition against that, and its units."),
    (r"\bmodel\.fix\(where, (\w+)=0\)", r"a [[fix]] that has \1 = 0"),
    (r"(?<= )model\.([rzt])(?=[ ,:;]|\.(?!\w))", r"\1"),
    (r"(?<= )model\.damping\b", "[damping]"),
    (rf"(?<= )model\.({_HEADINGS})\b(?!\()", r"[[\1]]"),
    (r"(?<=the body with )fix\b", "[[fix]]"),
    (r"with section\.name_boundary\b(?:\([^)]*\))?", "in [mesh.boundaries]"),
    (r"with section\.name_region\b(?:\([^)]*\))?", "in [mesh.regions]"),
    (r"\bNewmark\(\) or GeneralizedAlpha,", 'the default scheme or { type = "GeneralizedAlpha", rho_inf = 0.8 },'),
    (r"(?<=or use )transient\b", 'type = "transient"'),
    (r"(?<= )wavenumber=(\d+)", r"wavenumber = \1 in [model]"),
    (r"(?<= )(formulation|degree)=(\"\w+\"|\d)", r"\1 = \2 in [model]"),
    (r"(?<=choose with )region=", 'the probe\'s region, as in { at = [r, z], region = "NAME" }'),
    (r"(?<=another )time=", "time in [analysis]"),
    (r"(?<= )(near|theta|phase|size|z|end|tolerance)=(?=[ .,](?!\d))", r"\1"),
    (r"(?<= )(axis|rule|tolerance|support_rates|size|scale|units|dt)=(?=[\"\d])", r"\1 = "),
    (r"r=d, theta=-d", "r = d, theta = -d"),
    (r"\bAdd fix, convection or radiation,", "Add [[heat.fix]], [[heat.convection]] or [[heat.radiation]],"),
    (r"(?<= use )(quasistatic|unsteady)\b|(?<= with )(quasistatic)\b", r'type = "\1\2"'),
    (r"(?:(?<= use )|(?<= with ))(bond|contact|fix)(?=[. ])(?! [a-z]+ing\b)", r"[[\1]]"),
    (r"\bmodel\.temperature\(20, reference=20\)", "a [[temperature]] that has rise = 20 and reference = 20"),
    (r"(?<=Give )temperature its reference=", "[[temperature]] its reference"),
    (
        r"(?<= )(density|conductivity|specific_heat|normal|tangential|side|axial|tilt|mass|polar|diametral)=(?=[ .,])",
        r"\1",
    ),
    (r"(?<= )holes=", "holes = "),
    (r"(?<= )(apart|revolve)=(True|False)", lambda found: f"{found[1]} = {found[2].lower()}"),
)


def in_case_terms(message: str) -> str:
    """A message of the solver, for someone who writes a case file."""
    if table := re.match(r"(.+?)(?:, line \d+)?: .*\b(?:scale|columns)=\(", message):
        file = json.dumps(Path(table[1]).name, ensure_ascii=False)

        def amplitude(found: re.Match[str]) -> str:
            shift = f", shift = {found[3]}" if found[3] else ""
            return f"amplitude = {{ file = {file}, {found[1]} = [{found[2]}]{shift} }}"

        cure = r"\b(scale|columns)=\(([^)]*)\)(?: and shift=(\S*\d))?"
        message = re.sub(cure, r"\1 = [\2]", re.sub(cure, amplitude, message, count=1))
    for pattern, replacement in _CHANGES:
        message = re.sub(pattern, replacement, message)
    return message
