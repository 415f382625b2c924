"""Measures `rhocert walks` and `rhocert compare`."""

from measure import met, print_header, print_row, rhocert

PUBLISHED_W24 = "4214946994935248"


def main() -> None:
    print_header("Command", "Seconds", "MB", "Target")
    for length in (24, 100, 200):
        command = f"walks --genus 2 --up-to {length}"
        run = rhocert(*command.split())
        if run.report["counts"][24] != PUBLISHED_W24:
            raise SystemExit(f"{command} gave a wrong W₂₄")
        fits = met(run.seconds <= 60 and run.megabytes <= 4000)
        target = f"60 s and 4 GB: {fits}" if length == 24 else ""
        print_row(f"`{command}`", f"{run.seconds:.2f}", f"{run.megabytes:.0f}", target)
    for genus in (2, 3, 4):
        command = f"compare --genus {genus}"
        run = rhocert(*command.split())
        if run.status != 0:
            raise SystemExit(f"{command} ended with status {run.status}")
        print_row(f"`{command}`", f"{run.seconds:.2f}", f"{run.megabytes:.0f}", "")


if __name__ == "__main__":
    main()
