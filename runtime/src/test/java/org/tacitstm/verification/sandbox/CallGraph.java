package org.tacitstm.verification.sandbox;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.internal.memory.Memory;

/** Knows which calls may reach a step. It goes by name and descriptor, so it covers overriding. */
final class CallGraph {
  private final Set<String> suspending = new HashSet<>();

  CallGraph() {
    List<MethodNode> methods = new ArrayList<>();
    for (Class<?> anchor : List.of(Memory.class, CallGraph.class)) {
      try {
        collect(
            Path.of(anchor.getProtectionDomain().getCodeSource().getLocation().toURI()), methods);
      } catch (IOException | URISyntaxException e) {
        throw new IllegalStateException("cannot list the classes beside " + anchor, e);
      }
    }
    methods.forEach(Redirects::rewrite);
    boolean grew = true;
    while (grew) {
      grew = methods.removeIf(this::markIfSuspending);
    }
  }

  boolean maySuspend(MethodInsnNode call) {
    if (call.getOpcode() == Opcodes.INVOKEINTERFACE) {
      // Any lambda may be behind it, unless it belongs to a collection.
      return !call.owner.startsWith("java/util/") || call.owner.startsWith("java/util/function/");
    }
    return call.owner.equals(Redirects.STEPS)
        || (Sandbox.contains(call.owner) && suspending.contains(call.name + call.desc));
  }

  private boolean markIfSuspending(MethodNode method) {
    if (method.name.startsWith("<")) {
      return true;
    }
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call && maySuspend(call)) {
        suspending.add(method.name + method.desc);
        return true;
      }
    }
    return false;
  }

  private static void collect(Path root, List<MethodNode> methods) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        if (name.endsWith(".class") && Sandbox.contains(name)) {
          ClassNode node = new ClassNode();
          new ClassReader(Files.readAllBytes(file))
              .accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
          methods.addAll(node.methods);
        }
      }
    }
  }
}
