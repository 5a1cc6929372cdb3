/**
 * Transfers among accounts in a plain HashMap, beside an auditor. An overdraft throws with its work
 * half done, and the transaction undoes it.
 */
package org.tacitstm.samples.bank;
