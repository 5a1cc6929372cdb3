package org.tacitstm.verification.sandbox;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Sends shared-memory steps, waits and every source of nondeterminism to the explorer. */
final class Redirects {
  static final String STEPS = "org/tacitstm/verification/explorer/Steps";
  static final String ENVIRONMENT = "org/tacitstm/verification/explorer/Environment";

  private Redirects() {}

  static void rewrite(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        redirect(call);
      } else if (instruction instanceof FieldInsnNode access) {
        FieldSteps.rewrite(method.instructions, access);
      }
    }
  }

  private static void redirect(MethodInsnNode call) {
    switch (call.owner) {
      case "org/tacitstm/internal/memory/Memory" -> {
        // Under total store order only a volatile store is stronger than a plain access.
        boolean isStore = call.name.startsWith("store");
        call.name = call.name.replaceFirst(isStore ? "Release$" : "(Volatile|Acquire)$", "");
        call.owner = STEPS;
      }
      case "org/tacitstm/internal/sync/Backoff" -> {
        switch (call.name) {
          case "await" -> call.owner = STEPS;
          case "pause", "spin", "sleep" -> call.owner = ENVIRONMENT;
          default -> {}
        }
      }
      case "org/tacitstm/internal/memory/Collector", "org/tacitstm/internal/memory/Headers" ->
          call.owner = ENVIRONMENT;
      // Waking a sleeper only saves time, so its sleep is a round of waiting like any other.
      case "org/tacitstm/internal/locking/Sleepers" -> {
        if (call.name.equals("sleepFor")) {
          call.setOpcode(Opcodes.INVOKESTATIC);
          call.desc = "(Ljava/lang/Object;Ljava/lang/Object;I)V";
          call.owner = STEPS;
        }
      }
      case "java/lang/System" -> {
        switch (call.name) {
          case "nanoTime", "identityHashCode" -> call.owner = ENVIRONMENT;
          default -> {}
        }
      }
      case "java/lang/Runtime" -> {
        if (call.name.equals("availableProcessors")) {
          passReceiver(call);
        }
      }
      case "java/util/concurrent/ThreadLocalRandom" -> {
        if (call.name.startsWith("next")) {
          passReceiver(call);
        }
      }
      default -> {}
    }
  }

  private static void passReceiver(MethodInsnNode call) {
    call.setOpcode(Opcodes.INVOKESTATIC);
    call.desc = "(Ljava/lang/Object;" + call.desc.substring(1);
    call.owner = ENVIRONMENT;
  }
}
