/**
 * Stored results, and what is made of them: ratios with their errors, verdicts on the targets, and
 * the published tables.
 */
package org.tacitstm.benchmarks.report;
