/**
 * What an attempt remembers: locations with their values, the old values to restore, and the
 * objects that it created. Each log belongs to one thread.
 */
package org.tacitstm.internal.log;
