package org.tacitstm.it.tools

import org.tacitstm.annotation.Atomic

object Vault {
  var balance = 0
}

/** Alone in its class, which its callers therefore never load. */
@Atomic
inline fun depositInline(check: () -> Unit) {
  Vault.balance++
  check()
}

interface Depositing {
  @Atomic
  fun depositAndFail(amount: Long) {
    Vault.balance += amount.toInt()
    error("failed")
  }
}

@Atomic
interface WhollyAtomic {
  fun depositAndFail() {
    Vault.balance++
    error("failed")
  }
}
