package org.tacitstm.agent.internal.start;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.LateProperties;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.ClassBytes;
import org.tacitstm.agent.internal.classfile.OtherAnnotation;
import org.tacitstm.agent.internal.diagnostics.jfr.RecorderWatch;
import org.tacitstm.agent.internal.diagnostics.jmx.TacitBean;
import org.tacitstm.agent.internal.diagnostics.races.Races;
import org.tacitstm.agent.internal.diagnostics.report.ReportFile;
import org.tacitstm.agent.internal.entry.EntryTransformer;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.AgentLinker;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.link.Replacements;
import org.tacitstm.agent.internal.model.ModelReplacements;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.twin.Diversions;
import org.tacitstm.agent.internal.twin.Twins;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.link.Installation;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.Engine;

/** Wires the agent's parts together, once the runtime is in the boot loader. */
final class Startup {
  private static @Nullable Settings running;

  private Startup() {}

  /** Called by {@link Premain}. Returns false if the arguments only asked for help. */
  static boolean start(@Nullable String arguments, Instrumentation instrumentation) {
    Settings settings = Settings.parse(arguments, System.getProperties());
    if (settings.isHelpRequested()) {
      System.out.print(Settings.help());
      return false;
    }
    if (running == null) {
      install(settings, instrumentation);
      running = settings;
    } else if (!running.agreesWith(settings)) {
      Log.warn("the agent is already attached; ignoring the arguments of this second attachment");
    }
    return true;
  }

  private static void install(Settings settings, Instrumentation instrumentation) {
    Log.setLevel(settings.text(Option.LOG));
    String algorithm = settings.text(Option.ALGORITHM);
    for (Option option : settings.ignored()) {
      Log.warn(option.key() + " is ignored by algorithm=" + algorithm);
    }
    for (String warning : settings.warnings()) {
      Log.warn(warning);
    }
    LateProperties.watch(settings);
    ValueClasses.refuse();
    Lookups.checkJdk();
    JdkInternals.initialize(Policy.class); // It reads files, which a transaction must not need.
    String reportPath = settings.find(Option.REPORT);
    ReportFile report = reportPath == null ? null : ReportFile.at(reportPath);
    boolean jmx = !settings.is(Option.JMX, "off");
    if (jmx) {
      requireManagement();
    }
    String annotation = settings.find(Option.ANNOTATION);
    if (annotation != null) {
      OtherAnnotation.treatAsAtomic(annotation);
    }
    String application = settings.find(Option.APPLICATION);
    String libraries = settings.find(Option.LIBRARIES);
    if (application != null || libraries != null) {
      Provenance.name(application, libraries);
    }
    ClassBytes.use(instrumentation);
    Diversions.install(instrumentation);
    Replacements.install(new ModelReplacements());
    Installation.install(new Engine(settings, Catalogue.create(settings)), new AgentLinker());
    if (settings.is(Option.BREAKPOINTS, "methods") && canBeDebugged()) {
      Twins.embed();
    }
    EntryTransformer.install(instrumentation);
    Installation.noteWeaving();
    if (settings.is(Option.CHECK, "races")) {
      Races.check();
    }
    if (report != null) {
      report.writeAtExit(Installation.engine());
    }
    if (jmx) {
      TacitBean.register(Installation.engine(), settings.is(Option.JMX, "on"));
    }
    RecorderWatch.install(instrumentation);
    Log.info("started with algorithm=" + algorithm);
  }

  private static boolean canBeDebugged() {
    for (String option : JdkInternals.jvmOptions()) {
      if (option.startsWith("-agentlib:jdwp")
          || option.startsWith("-Xrunjdwp")
          || (option.startsWith("-agentpath:") && option.contains("jdwp"))) {
        return true;
      }
    }
    return false;
  }

  private static void requireManagement() {
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      throw new IllegalArgumentException(
          "jmx needs the module java.management, which this JVM lacks; add it, or leave jmx out");
    }
  }
}
