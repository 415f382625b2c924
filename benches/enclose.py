"""Enclosures of surface groups and tilings. With --long, also the narrowest one in genus 2."""

import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from measure import met, print_header, print_row, rhocert, rhocert_check

SIZES = range(3, 13)


def surface_groups(long: bool) -> None:
    # The genus, the width, and the seconds and megabytes allowed.
    rows = [(2, "1e-9", 3, 2000), (2, "1e-11", 30, 2000), (2, "1e-13", 600, 2000), (2, "1e-14", 600, 8000)]
    rows += [(2, "3e-15", 600, 16000)] if long else []
    rows += [(genus, "1e-13", 600, 2000) for genus in (3, 4, 5)]
    print_header(
        "Genus", "`--width`", "Lower", "Upper", "States", "Seconds", "MB", "Checking alone, s", "Target"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "surface.cert")
        for genus, width, seconds, megabytes in rows:
            run = rhocert("enclose", "--genus", str(genus), "--width", width, "--cert", path)
            check = rhocert_check(path)
            good = run.status == check.status == 0 and run.seconds <= seconds and run.megabytes <= megabytes
            bounds = run.report["lower"], run.report["upper"], f"{run.report['types']:,}"
            costs = f"{run.seconds:.2f}", f"{run.megabytes:.0f}", f"{check.seconds:.2f}"
            print_row(genus, width, *bounds, *costs, met(good))


def tilings() -> None:
    print_header("Tiling", "Lower", "Upper", "States", "Seconds")
    slowest, all_met = 0.0, True
    for p, q in ((p, q) for p in SIZES for q in SIZES if (p - 2) * (q - 2) > 4):
        run = rhocert("enclose", "--tiling", f"{p},{q}", "--width", "1e-8", "--digits", "10")
        slowest = max(slowest, run.seconds)
        all_met &= run.width <= Decimal("1e-8") and run.seconds <= 30
        bounds = run.report["lower"], run.report["upper"]
        print_row(f"{{{p},{q}}}", *bounds, f"{run.report['types']:,}", f"{run.seconds:.2f}")
    print(f"\nWidth 1e-8 within 30 s each: {met(all_met)}. The slowest took {slowest:.1f} s.")


if __name__ == "__main__":
    surface_groups("--long" in sys.argv)
    tilings()
