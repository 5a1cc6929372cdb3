/**
 * The one place that knows every algorithm, and makes the one that the settings choose. Neither the
 * core nor an algorithm depends on it.
 */
package org.tacitstm.internal.catalogue;
