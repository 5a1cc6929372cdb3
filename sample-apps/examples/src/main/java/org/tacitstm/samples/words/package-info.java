/**
 * Several threads build one index of words in a plain TreeMap. The result must equal that of a
 * sequential run.
 */
package org.tacitstm.samples.words;
