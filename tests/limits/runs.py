"""Shortens the results of many tries, so that a transcript shows where they change."""
import itertools


def print_runs(results):
    for result, run in itertools.groupby(results):
        print(len(list(run)), "times:", result)
