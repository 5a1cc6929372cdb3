<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tacitstm</groupId>
    <artifactId>tacit-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tacit-jcstress</artifactId>
  <name>Tacit jcstress tests</name>

  <properties>
    <jcstress.version>0.16</jcstress.version>
    <maven.install.skip>true</maven.install.skip>
    <!-- The agent's arguments, and jcstress's. -->
    <tacit.arguments>auto</tacit.arguments>
    <jcstress.arguments>-m quick</jcstress.arguments>
    <jcstress.command>-cp %classpath org.openjdk.jcstress.Main ${jcstress.arguments}</jcstress.command>
    <jcstress.agent>-javaagent:${tacit.agent.jar}=${tacit.arguments}</jcstress.agent>
  </properties>

  <dependencies>
    <!-- Only orders the build: the jar reaches the tested JVMs through -javaagent alone. -->
    <dependency>
      <groupId>org.tacitstm</groupId>
      <artifactId>tacit-agent</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.tacitstm</groupId>
      <artifactId>tacit-annotations</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jcstress</groupId>
              <artifactId>jcstress-core</artifactId>
              <version>${jcstress.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- An ordinary build only compiles these tests. -->
    <profile>
      <id>jcstress</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <workingDirectory>${project.build.directory}</workingDirectory>
            </configuration>
            <executions>
              <execution>
                <id>isolation</id>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${jcstress.command} -t "jcstress\.(?!Privatization)" -r isolation -jvmArgs "${jcstress.agent}"</commandlineArgs>
                </configuration>
              </execution>
              <!-- The added argument changes nothing for an algorithm that is safe by itself. -->
              <execution>
                <id>privatization</id>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${jcstress.command} -t Privatization -r privatization -jvmArgs "${jcstress.agent},privatization=safe"</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
