"""Check that the crisp solution on standard input is exactly the published total output."""

import csv
import json
import sys

answer = json.load(sys.stdin)
with open(sys.argv[1], newline="", encoding="utf-8") as stream:
    published = [tuple(row) for row in csv.reader(stream)][1:]
if not published or list(zip(answer["variables"], answer["crisp"])) != published:
    sys.exit(f"the crisp solution differs from {sys.argv[1]}")
print(f"{len(published)} sectors agree")
