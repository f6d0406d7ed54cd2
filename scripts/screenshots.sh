#!/usr/bin/env bash
# Makes the pictures in docs/images from the samples. Run ./run build first.
set -euo pipefail
cd "$(dirname "$0")/.."

shoot() { build/bin/linetap-gui --force --screenshot "docs/images/$1.png" "${@:2}"; }

shoot window samples/td830-turnaround.trace
shoot paper samples/ibm-2741-fill-faulty.trace --pane device --theme dark
shoot screen samples/td830-forms.trace --frame 36 --pane device --from 3.1 --until 3.85
# As an adapter with 2 ms of latency would have recorded it.
sed 's/^line .*/& uncertainty=2/' samples/td830-turnaround.trace |
  shoot bits - --from 1.884 --until 1.952 --pane stations --theme dark
