/**
 * What the samples share: starting threads, checking results, and telling the user about bad input.
 */
package org.tacitstm.samples.support;
