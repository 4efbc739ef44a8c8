"""Run ./plant into ./out, and die by SIGKILL in the stage named, or at the swap's numbered step."""

import os
import shutil
import signal
import sys

from connectors.warehouse.writer import Writer
from pipelines.runner import run_pipeline

PLACE = sys.argv[1]
stages, steps = [], []


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def fatal(write):
    def write_and_die(*arguments, **options):
        result = write(*arguments, **options)
        if stages[-1:] == [PLACE]:
            die()
        return result

    return write_and_die


def watch(event, arguments):
    moves = event == "os.rename" and "compact" not in str(arguments[0])
    if stages.count("publish") == 2 and (moves or event == "shutil.rmtree"):
        steps.append(event)
        if str(len(steps)) == PLACE:
            die()


Writer.append, shutil.copyfile = fatal(Writer.append), fatal(shutil.copyfile)
sys.addaudithook(watch)
run_pipeline("plant", "out", progress=lambda stage, summary: stages.append(stage))
