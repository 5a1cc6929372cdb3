/**
 * Where transactions meet ordinary code: class initializers, volatile fields and races. Also the
 * ends that a transaction chooses itself, by a timeout or by asking for a rollback.
 */
package org.tacitstm.it.lifecycle;
