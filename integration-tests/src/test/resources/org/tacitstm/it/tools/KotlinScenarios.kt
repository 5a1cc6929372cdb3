package org.tacitstm.it.tools

import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.startCoroutine
import kotlin.properties.Delegates
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Assertions.assertTrue
import org.junit.jupiter.api.Test
import org.tacitstm.Stm
import org.tacitstm.annotation.Atomic
import org.tacitstm.it.support.Transactions.committed
import org.tacitstm.it.support.Transactions.rolledBack

class Settings(val stored: MutableMap<String, Any>) {
  val history = mutableListOf<Int>()
  var level: Int by Delegates.observable(0) { _, _, new -> history += new }
  var name: String by stored
  val summary by lazy { "level $level" }
}

class Basket(val items: MutableList<String> = mutableListOf()) : MutableList<String> by items

data class Order(val id: Int, var lines: List<String>)

object Registry {
  var count = 0

  @Atomic
  fun addAndFail(amount: Int = 1) {
    count += amount
    error("failed")
  }
}

class Ticket {
  companion object {
    var issued = 0

    @JvmStatic
    @Atomic
    fun issueAndFail() {
      issued++
      error("failed")
    }
  }
}

var topLevel = 0

@Atomic
fun Order.clearAndFail() {
  lines = emptyList()
  topLevel++
  error("failed")
}

class Suspending {
  var count = 0

  @Atomic
  suspend fun increment() {
    count++
  }
}

object Inlining {
  var count = 0

  @Atomic
  inline fun add(check: () -> Unit) {
    count++
    check()
  }

  fun addHere() = add {}

  inline fun addAndCall(call: () -> Unit) {
    count++
    call()
  }

  /** Has a copy of a function with its own name, and is not inline. */
  @Atomic fun addAndCall() = addAndCall { error("failed") }
}

object InlinedFromAfar {
  fun deposit() = depositInline {}
}

class KotlinScenarios {
  private fun assertFails(code: () -> Unit) =
    assertEquals("failed", runCatching(code).exceptionOrNull()?.message)

  private fun assertRevocable(code: () -> Unit) {
    val before = Stm.statistics().irrevocable()
    code()
    assertEquals(before, Stm.statistics().irrevocable())
  }

  @Test
  fun delegatedPropertiesAndInterfaces() = assertRevocable {
    val settings = Settings(mutableMapOf("name" to "first"))
    val basket = Basket()

    rolledBack {
      settings.level = 1
      settings.name = "second"
      basket.add("undone")
    }
    committed { settings.level += 2 }

    assertEquals("2 [2] first []", "${settings.level} ${settings.history} ${settings.name} ${basket.items}")
  }

  @Test
  fun aLazyValueThatWasUndoneIsComputedAgain() {
    val settings = Settings(mutableMapOf())

    rolledBack {
      settings.level = 1
      assertEquals("level 1", settings.summary)
    }

    assertEquals("level 0", settings.summary)
  }

  @Test
  fun lambdasWithCapturedVariables() = assertRevocable {
    var sum = 0
    val order = Order(1, listOf("a"))
    val add: (Int) -> Unit = { sum += it }
    val change = {
      (1..4).asSequence().filter { it % 2 == 0 }.forEach(add)
      order::lines.set(order.copy(id = 2).lines + "b")
    }

    rolledBack { change() }
    assertEquals("0 [a]", "$sum ${order.lines}")

    committed { change() }
    assertEquals("6 [a, b]", "$sum ${order.lines}")
  }

  @Test
  fun objectsCompanionsAndExtensions() = assertRevocable {
    val order = Order(1, listOf("a"))

    assertFails { Registry.addAndFail() }
    assertFails { Ticket.issueAndFail() }
    assertFails { order.clearAndFail() }

    assertEquals("0 0 0 [a]", "${Registry.count} ${Ticket.issued} $topLevel ${order.lines}")
  }

  @Test
  fun anInlineFunctionIsRefusedWhereverItWasCopied() {
    val warnings =
      StandardError.during {
        val near = runCatching { Inlining.addHere() }.exceptionOrNull()
        assertTrue("a copy of org.tacitstm.it.tools.Inlining.add," in "$near", "$near")
        assertFails { Inlining.addAndCall() }
        assertEquals(0, Inlining.count)

        val far = runCatching { InlinedFromAfar.deposit() }.exceptionOrNull()
        assertTrue("KotlinLibraryKt.depositInline" in "$far", "$far")
        assertEquals(0, Vault.balance)
      }

    assertTrue("Inlining.add because it is an inline function" in warnings, warnings)
  }

  @Test
  fun anInterfacesFunctionsWithBodiesAreAtomic() {
    assertFails { object : Depositing {}.depositAndFail(3) }
    assertFails { object : WhollyAtomic {}.depositAndFail() }
    assertEquals(0, Vault.balance)
  }

  @Test
  fun aSuspendFunctionIsRefusedByName() {
    var failure: Throwable? = null
    var count = -1

    val warning =
      StandardError.during {
        val target = Suspending()
        suspend { target.increment() }
          .startCoroutine(Continuation(EmptyCoroutineContext) { failure = it.exceptionOrNull() })
        count = target.count
      }

    val refusal = "Suspending.increment because it is a suspend function"
    assertTrue(refusal in warning, warning)
    assertTrue(refusal in failure?.message.orEmpty(), "$failure")
    assertEquals(0, count)
  }
}
