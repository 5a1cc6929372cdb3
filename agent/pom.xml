<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tacitstm</groupId>
    <artifactId>tacit-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tacit-agent</artifactId>
  <name>Tacit agent</name>

  <!-- All optional: the jar contains them, so that a project that depends on it gets none. -->
  <dependencies>
    <dependency>
      <groupId>org.tacitstm</groupId>
      <artifactId>tacit-runtime</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-dep</artifactId>
      <version>${byte-buddy.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-analysis</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>${slf4j.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>tacit-agent</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <!-- Linking each concatenation would add to the time before the first commit. -->
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Otherwise a second build would shade the shaded jar. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <relocations>
                <!-- So that no copy of tacit-runtime, in any loader or module, can shadow the one in
                     the boot loader. Nor can this jar as a module: the hyphen keeps these packages
                     out of it, since a module has only packages that Java source could name. -->
                <relocation>
                  <pattern>org.tacitstm.internal</pattern>
                  <shadedPattern>org.tacitstm.agent.internal.boot-loader</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>net.bytebuddy</pattern>
                  <shadedPattern>org.tacitstm.agent.internal.shaded.bytebuddy</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.objectweb.asm</pattern>
                  <shadedPattern>org.tacitstm.agent.internal.shaded.asm</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>codes.rafael.asmjdkbridge</pattern>
                  <shadedPattern>org.tacitstm.agent.internal.shaded.asmjdkbridge</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.slf4j</pattern>
                  <shadedPattern>org.tacitstm.agent.internal.shaded.slf4j</shadedPattern>
                </relocation>
              </relocations>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <manifestEntries>
                    <Premain-Class>org.tacitstm.agent.internal.start.Premain</Premain-Class>
                    <Agent-Class>org.tacitstm.agent.internal.start.Premain</Agent-Class>
                    <Launcher-Agent-Class>org.tacitstm.agent.internal.classfile.LaterAgents</Launcher-Agent-Class>
                    <Automatic-Module-Name>org.tacitstm.agent</Automatic-Module-Name>
                    <Can-Redefine-Classes>true</Can-Redefine-Classes>
                    <Can-Retransform-Classes>true</Can-Retransform-Classes>
                  </manifestEntries>
                </transformer>
              </transformers>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>net/bytebuddy/agent/**</exclude>
                    <exclude>net/bytebuddy/build/Plugin*</exclude>
                    <exclude>org/tacitstm/internal/history/**</exclude>
                    <!-- It would shadow the application's copy, from a loader that lacks Spring. -->
                    <exclude>org/tacitstm/spring/**</exclude>
                  </excludes>
                </filter>
                <!-- At the top of META-INF, these would pass for Tacit's own. See third-party/. -->
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/LICENSE*</exclude>
                    <exclude>META-INF/NOTICE*</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- The agent's API is the one that its jar takes from these modules. -->
          <sourcepath>../runtime/src/main/java:../annotations/src/main/java</sourcepath>
          <excludePackageNames>*.internal,*.internal.*,org.tacitstm.spring</excludePackageNames>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
