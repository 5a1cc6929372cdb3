/** Tests that every atomic method is woven or refused, however its class is marked and loaded. */
package org.tacitstm.it.weaving;
