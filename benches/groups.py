"""Enclosures of presented groups."""

from decimal import Decimal
from itertools import combinations_with_replacement

from measure import met, print_header, print_row, rhocert

PENTAGON = "<a,b,c,d,e | a^2, b^2, c^2, d^2, e^2, [a,b], [b,c], [c,d], [d,e], [e,a]>"

# The name, the arguments, the width and the seconds allowed.
GROUPS = [
    ("Free of rank 2", "--presentation", "<a,b | >", "1e-11", 30),
    ("Z/2 ∗ Z/3", "--presentation", "<a,b | a^2, b^3>", "1e-11", 30),
    ("Genus 2", "--presentation", "<a,b,c,d | [a,b][c,d]>", "1e-7", 30),
    ("Δ(4,4,4)", "--triangle", "4,4,4", "1e-7", 30),
    ("Right-angled pentagon", "--presentation", PENTAGON, "1e-7", 30),
    ("⟨a, b ∣ a², b³, (ab)⁷⟩", "--presentation", "<a,b | a^2, b^3, (ab)^7>", "1e-9", 60),
    ("Coxeter [5,3,5]", "--coxeter", "[5,3,5]", "1e-3", 300),
    ("Coxeter [5,3,5]", "--coxeter", "[5,3,5]", "1e-5", 300),
]


def named_groups() -> None:
    print_header("Group", "`--width`", "Lower", "Upper", "States", "Seconds", "MB", "Target")
    for name, flag, value, width, seconds in GROUPS:
        run = rhocert("enclose", flag, value, "--width", width, "--time-limit", str(seconds))
        bounds = run.report["lower"], run.report["upper"], f"{run.report['types']:,}"
        costs = f"{run.seconds:.2f}", f"{run.megabytes:.0f}"
        print_row(name, width, *bounds, *costs, met(run.status == 0 and run.seconds <= seconds))


def triangle_groups() -> None:
    print_header("Group", "Lower", "Upper", "States", "Seconds")
    slowest, all_met = 0.0, True
    for a, b, c in combinations_with_replacement(range(2, 8), 3):
        if a * b + b * c + c * a < a * b * c:
            run = rhocert("enclose", "--triangle", f"{a},{b},{c}", "--width", "1e-6", "--digits", "8")
            slowest = max(slowest, run.seconds)
            all_met &= run.width <= Decimal("1e-6") and run.seconds <= 60
            bounds = run.report["lower"], run.report["upper"]
            print_row(f"Δ({a},{b},{c})", *bounds, f"{run.report['types']:,}", f"{run.seconds:.2f}")
    print(f"\nWidth 1e-6 within 60 s each: {met(all_met)}. The slowest took {slowest:.1f} s.")


if __name__ == "__main__":
    named_groups()
    triangle_groups()
