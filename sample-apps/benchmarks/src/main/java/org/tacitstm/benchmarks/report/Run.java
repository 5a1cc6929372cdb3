package org.tacitstm.benchmarks.report;

/** How and where one command measured. */
public record Run(String started, String command, String timing, String machine) {}
