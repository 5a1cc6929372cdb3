/**
 * Small programs in ordinary Java, shaped like applications and like the standard STM benchmarks.
 * Each runs for as long as it is asked to, and then checks its result.
 */
package org.tacitstm.benchmarks.application;
