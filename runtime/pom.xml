<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tacitstm</groupId>
    <artifactId>tacit-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tacit-runtime</artifactId>
  <name>Tacit runtime</name>

  <properties>
    <!-- In production the agent makes this export. -->
    <test.exports>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</test.exports>
    <!-- A short exploration is over before the optimizing compiler has paid for itself. -->
    <explorer.compiler>-XX:TieredStopAtLevel=1</explorer.compiler>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tacitstm</groupId>
      <artifactId>tacit-annotations</artifactId>
    </dependency>
    <!-- Only org.tacitstm.spring needs it, and a project that uses that has Spring already. -->
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-jdbc</artifactId>
      <version>${spring.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-exports=java.base/jdk.internal.access=ALL-UNNAMED</arg>
            <arg>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</arg>
            <arg>--add-exports=java.base/jdk.internal.reflect=ALL-UNNAMED</arg>
            <arg>--add-exports=java.base/jdk.internal.vm.annotation=ALL-UNNAMED</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>threads</excludedGroups>
              <argLine>${test.exports} ${explorer.compiler} -XX:+UseSerialGC</argLine>
              <!-- An exploration uses one core. -->
              <forkCount>2</forkCount>
            </configuration>
          </execution>
          <!-- Tests of real threads get the JVM as users have it. -->
          <execution>
            <id>threads</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>threads</groups>
              <argLine>${test.exports}</argLine>
              <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>org.tacitstm</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The deep set of schedules. Add -Dtest=LpExplorationTest for one algorithm. -->
    <profile>
      <id>explore</id>
      <properties>
        <explorer.compiler/>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <systemPropertyVariables>
                <explore>deep</explore>
              </systemPropertyVariables>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Mutates the algorithms, and fails on a survivor that has no explanation. -->
    <profile>
      <id>mutate</id>
      <properties>
        <explorer.compiler/>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <test>MutationReport</test>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Prints the steps, fences and CASes that each algorithm takes. -->
    <profile>
      <id>steps</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <test>CostReport</test>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
