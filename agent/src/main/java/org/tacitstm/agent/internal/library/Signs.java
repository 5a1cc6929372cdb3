package org.tacitstm.agent.internal.library;

import java.util.List;
import java.util.Set;

/** The types and calls that show code to synchronize itself or own I/O. Names are internal ones. */
public final class Signs {
  private static final String CONCURRENT = "java/util/concurrent/";

  private static final Set<String> NOT_SHARED =
      Set.of(CONCURRENT + "Callable", CONCURRENT + "ThreadLocalRandom", CONCURRENT + "TimeUnit");

  private static final Set<String> DEVICES =
      Set.of(
          "java/io/FileDescriptor",
          "java/io/FileInputStream",
          "java/io/FileOutputStream",
          "java/io/RandomAccessFile",
          "java/net/DatagramSocket",
          "java/net/ServerSocket",
          "java/net/Socket",
          "java/net/http/HttpClient",
          "java/nio/MappedByteBuffer",
          "java/nio/channels/AsynchronousFileChannel",
          "java/nio/channels/AsynchronousSocketChannel",
          "java/nio/channels/DatagramChannel",
          "java/nio/channels/FileChannel",
          "java/nio/channels/Selector",
          "java/nio/channels/SocketChannel",
          "java/sql/Connection");

  private static final Set<String> ATOMIC_ACCESSORS =
      Set.of("java/lang/invoke/VarHandle", "sun/misc/Unsafe", "jdk/internal/misc/Unsafe");

  private static final List<String> ATOMIC_UPDATES =
      List.of("compareAnd", "weakCompareAnd", "getAnd", "put", "setRelease", "setVolatile");

  private static final List<String> READS =
      List.of("<init>", "contains", "get", "has", "is", "peek", "size", "sum", "to");

  private static final List<String> COLLECTION_UPDATES =
      List.of("add", "clear", "compute", "merge", "offer", "poll", "put", "remove", "replace");

  private static final Set<String> INCIDENTAL =
      Set.of("clone", "finalize", "readObject", "readResolve", "writeObject", "writeReplace");

  private static final List<String> QUEUEINGS = List.of("add", "offer", "push", "put");

  private static final List<String> RELEASES =
      List.of("dispose", "free", "giveBack", "recycle", "release", "return");

  private static final Set<String> FILE_WRITERS =
      Set.of("java/io/FileOutputStream", "java/io/FileWriter", "java/io/RandomAccessFile");

  private static final List<String> FILE_WRITES =
      List.of("newBufferedWriter", "newByteChannel", "newOutputStream", "write");

  private static final List<String> FILE_CHANGES =
      List.of("copy", "create", "delete", "mkdir", "move", "rename");

  private static final Set<String> QUESTIONS =
      Set.of("compareTo", "equals", "hashCode", "toString");

  private static final Set<String> COMPUTERS =
      Set.of(
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Double",
          "java/lang/Float",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Math",
          "java/lang/Short",
          "java/lang/String",
          "java/lang/StringBuilder",
          "java/util/Arrays",
          "java/util/Objects");

  private Signs() {}

  /** Collections ask these of their elements, whose state is not theirs. */
  public static boolean isQuestion(String method) {
    return QUESTIONS.contains(method);
  }

  /** Tells whether a call of the JDK is sure to lead to no effect that concerns its caller. */
  static boolean onlyComputes(String owner, String method) {
    return COMPUTERS.contains(owner)
        || isQuestion(method)
        || isFailure(owner)
        || method.equals("arraycopy")
        || method.equals("getClass");
  }

  static boolean isFailure(String type) {
    return type.endsWith("Exception") || type.endsWith("Error");
  }

  /** Judges a method by its name. */
  public static boolean onlyReads(String method) {
    return !method.startsWith("getAnd") && startsWithAny(method, READS);
  }

  /** Judges a method of {@code File} or {@code Files} by its name. */
  public static boolean changesFiles(String method) {
    return startsWithAny(method, FILE_WRITES) || startsWithAny(method, FILE_CHANGES);
  }

  /** Tells whether threads share objects of this type of the JDK, or it stands for a device. */
  public static boolean isSharedPart(String type) {
    return isConcurrent(type) || locksItself(type) || DEVICES.contains(type);
  }

  /** Tells whether it is a collection of the JDK's that guards itself with a monitor. */
  public static boolean locksItself(String type) {
    return type.equals("java/util/Hashtable")
        || type.equals("java/util/Vector")
        || type.startsWith("java/util/Collections$Synchronized");
  }

  /** A logger is safe for threads, but is no part of the state of the object that holds it. */
  public static boolean isLogger(String type) {
    return type.endsWith("Logger") || type.endsWith("/Log");
  }

  static boolean isInJdk(String type) {
    return type.startsWith("java/") || type.startsWith("[");
  }

  /** Such a method may take a monitor in a class that is otherwise plain. */
  static boolean isIncidental(String method) {
    return INCIDENTAL.contains(method)
        || method.contains("$lzycompute") // Scala's lazy values.
        || method.contains("$lzyINIT");
  }

  static boolean makesConcurrent(String owner, String method) {
    return owner.equals("java/util/Collections")
        ? method.startsWith("synchronized")
        : isConcurrent(owner) && (method.equals("<init>") || method.equals("newKeySet"));
  }

  static boolean updatesFieldAtomically(String owner, String method) {
    return ATOMIC_ACCESSORS.contains(owner)
        ? startsWithAny(method, ATOMIC_UPDATES)
        : owner.endsWith("FieldUpdater") && updatesConcurrent(owner, method);
  }

  static boolean updatesConcurrent(String owner, String method) {
    return isConcurrent(owner) && !onlyReads(method);
  }

  static boolean updatesCollection(String owner, String method) {
    return owner.startsWith("java/util/") && startsWithAny(method, COLLECTION_UPDATES);
  }

  /** A queue that is static is most often a pool of free objects. */
  static boolean addsToQueue(String owner, String method) {
    return owner.startsWith("java/util/")
        && (owner.endsWith("Queue") || owner.endsWith("Deque"))
        && startsWithAny(method, QUEUEINGS);
  }

  /** Tells by its name whether a method may hand an object back to a pool. */
  static boolean releases(String method) {
    return startsWithAny(method, RELEASES);
  }

  static boolean namesFile(String type) {
    return type.equals("java/io/File") || type.equals("java/nio/file/Path");
  }

  static boolean writesFile(String owner, String method) {
    return FILE_WRITERS.contains(owner)
        || (owner.equals("java/nio/file/Files") && startsWithAny(method, FILE_WRITES))
        || (owner.equals("java/nio/channels/FileChannel") && method.equals("open"));
  }

  private static boolean isConcurrent(String type) {
    return type.startsWith(CONCURRENT) && !NOT_SHARED.contains(type) && !type.endsWith("Exception");
  }

  private static boolean startsWithAny(String name, List<String> beginnings) {
    for (String beginning : beginnings) {
      if (name.startsWith(beginning)) {
        return true;
      }
    }
    return false;
  }
}
