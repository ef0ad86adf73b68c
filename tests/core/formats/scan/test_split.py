import csv
import io
import random

import pytest

from core.formats.scan.cells import Cells
from core.formats.scan.names import NameNumbers
from core.formats.scan.split import Dialect, Splitter


@pytest.mark.parametrize("seed", range(20))
def test_rows_are_what_the_csv_module_wrote_wherever_chunks_end(seed):
    rng, file, expected = random.Random(seed), io.StringIO(newline=""), []
    writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator=rng.choice(["\n", "\r\n", "\r"]))
    for _ in range(30):
        row = ["".join(rng.choices('ab é,"\n\r#', k=rng.randint(1, 5))) for _ in range(rng.randint(1, 4))]
        expected.append((len(file.getvalue().splitlines()) + 1, row))
        writer.writerow(row)
    text, size = file.getvalue(), rng.randint(1, 40)
    chunks = [text[at : at + size] for at in range(0, len(text), size)]
    batches = Splitter(Dialect(delimiter=",", quote='"', comments="#")).rows(chunks)
    assert [(rows.lines[at], rows.row(at)) for rows in batches for at in range(rows.size)] == expected


def test_names_are_numbered_as_a_dict_would():
    rng, names, expected = random.Random(0), NameNumbers(), {}
    for size in (0, 1, 10, 1000, 100_000):
        batch = [rng.choice(["", "0", "é"]) + str(rng.randrange(size)) for _ in range(size)]
        assert names.number(Cells.of(batch)).tolist() == [
            expected.setdefault(n, len(expected)) for n in batch
        ]
    assert names.texts() == list(expected)
