<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.bxor</groupId>
  <artifactId>bxor-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>bxor</name>
  <description>Balanced XOR-ed coding on native, Vector API and scalar kernels</description>

  <modules>
    <module>java/core</module>
    <module>java/network</module>
    <module>java/datagram</module>
    <module>java/transport</module>
    <module>java/cli</module>
    <module>java/hadoop</module>
    <module>benchmarks</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-21T00:00:00Z</project.build.outputTimestamp>
    <!-- Not "release", since a few classes use later APIs where the JVM has them. Java17Test keeps those from the others. -->
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <!-- The newest that the JDK under Wine runs. -->
    <maven.compiler.testRelease>24</maven.compiler.testRelease>
    <netty.version>4.2.21.Final</netty.version>
    <!-- With -Dstrict, warnings are errors and a missing native kernel fails the tests. -->
    <strict>false</strict>
    <!-- Tests that wait for timeouts or start many JVMs. The profile slow adds them. -->
    <excludedGroups>slow</excludedGroups>
    <!-- More flags for the JVMs of the tests. -->
    <test.flags/>
    <bxor.root>${maven.multiModuleProjectDirectory}</bxor.root>
    <!-- Empty where a toolchain finds the JDK's commands. -->
    <jdk.bin/>
    <!-- The libraries set this, and name their javadoc.module. -->
    <javadoc.phase>none</javadoc.phase>
    <errorprone.flags>-Xplugin:ErrorProne -XepExcludedPaths:.*/generated-sources/.*</errorprone.flags>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.google.code.gson</groupId>
        <artifactId>gson</artifactId>
        <version>2.15.0</version>
      </dependency>
      <dependency>
        <!-- It holds Backblaze's own Reed-Solomon classes, for tests and benchmarks. -->
        <groupId>com.github.l42111996</groupId>
        <artifactId>kcp-fec</artifactId>
        <version>1.6</version>
        <exclusions>
          <exclusion>
            <groupId>*</groupId>
            <artifactId>*</artifactId>
          </exclusion>
        </exclusions>
      </dependency>
      <dependency>
        <groupId>com.tngtech.archunit</groupId>
        <artifactId>archunit</artifactId>
        <version>1.5.1</version>
        <scope>test</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-antrun-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
          <configuration>
            <archive>
              <manifest>
                <!-- They name the Java that Maven runs on, which would make the jars differ. -->
                <addDefaultEntries>false</addDefaultEntries>
              </manifest>
            </archive>
          </configuration>
          <executions>
            <execution>
              <id>default-jar</id>
              <configuration>
                <!-- Later steps change the jar, and must not meet their own result. -->
                <forceCreation>true</forceCreation>
                <!-- The first is added below, by the JDK's own tool. The others are empty. -->
                <excludes>module-info.class,**/package-info.class</excludes>
              </configuration>
            </execution>
            <execution>
              <id>javadoc</id>
              <phase>${javadoc.phase}</phase>
              <goals>
                <goal>jar</goal>
              </goals>
              <configuration>
                <classesDirectory>${project.build.directory}/apidocs</classesDirectory>
                <classifier>javadoc</classifier>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.4.0</version>
          <executions>
            <execution>
              <!-- After package, so that the launcher's builds do not wait for it. -->
              <phase>verify</phase>
              <goals>
                <goal>jar-no-fork</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
          <!-- The jar and Javadoc plugins cannot read a Java 25 module while Maven runs on an older Java. -->
          <executions>
            <execution>
              <id>module-descriptor</id>
              <phase>package</phase>
              <goals>
                <goal>exec</goal>
              </goals>
              <configuration>
                <executable>${jdk.bin}jar</executable>
                <commandlineArgs>-u -f target/${project.build.finalName}.jar --date ${project.build.outputTimestamp}
                  -C target/classes module-info.class</commandlineArgs>
              </configuration>
            </execution>
            <execution>
              <id>javadoc</id>
              <phase>post-integration-test</phase>
              <goals>
                <goal>exec</goal>
              </goals>
              <configuration>
                <executable>${jdk.bin}javadoc</executable>
                <classpathScope>compile</classpathScope>
                <commandlineArgs>-J-XX:TieredStopAtLevel=1 --module ${javadoc.module} --source-path src/main/java --module-path %classpath -d target/apidocs
                  -encoding UTF-8 -quiet -notimestamp --no-fonts -Xdoclint:all,-missing</commandlineArgs>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <configuration>
            <compilerArgs>
              <!-- Off: users need not have JSpecify; the Vector API and FFM are meant; modules export to later ones. -->
              <arg>-Xlint:all,-exports,-incubating,-restricted,-module,-processing,-requires-automatic,-serial,-classfile,-options</arg>
            </compilerArgs>
          </configuration>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.6</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <argLine>--enable-native-access=ALL-UNNAMED --add-modules jdk.incubator.vector -Xmx1g -Dio.netty.noUnsafe=true ${test.flags}</argLine>
            <systemPropertyVariables>
              <bxor.test.strict>${strict}</bxor.test.strict>
              <bxor.test.root>${bxor.root}</bxor.test.root>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <!-- For .ci/steps/release.sh, which builds the old jars. -->
          <groupId>com.github.siom79.japicmp</groupId>
          <artifactId>japicmp-maven-plugin</artifactId>
          <version>0.27.0</version>
          <configuration>
            <oldVersion>
              <file>
                <path>${api.old}</path>
              </file>
            </oldVersion>
            <newVersion>
              <file>
                <path>${api.new}</path>
              </file>
            </newVersion>
            <!-- The excluded packages are found only here. -->
            <oldClassPathDependencies>
              <dependency>
                <groupId>org.bxor</groupId>
                <artifactId>old-api</artifactId>
                <version>0</version>
                <scope>system</scope>
                <systemPath>${api.old}</systemPath>
              </dependency>
            </oldClassPathDependencies>
            <newClassPathDependencies>
              <dependency>
                <groupId>org.bxor</groupId>
                <artifactId>new-api</artifactId>
                <version>0</version>
                <scope>system</scope>
                <systemPath>${api.new}</systemPath>
              </dependency>
            </newClassPathDependencies>
            <parameter>
              <excludes>
                <exclude>org.bxor.internal</exclude>
                <exclude>org.bxor.network.internal</exclude>
                <exclude>org.bxor.transport.internal</exclude>
              </excludes>
              <skipPomModules>false</skipPomModules>
              <ignoreMissingClassesByRegularExpressions>
                <ignoreMissingClassesByRegularExpression>(?!org\.bxor\.).*</ignoreMissingClassesByRegularExpression>
              </ignoreMissingClassesByRegularExpressions>
              <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
              <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
              <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
            </parameter>
          </configuration>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <includes>
                <include>src/*/java/**/*.java</include>
                <include>examples/*.java</include>
                <include>.ci/**/*.java</include>
              </includes>
              <palantirJavaFormat>
                <version>2.103.0</version>
              </palantirJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <artifactId>maven-toolchains-plugin</artifactId>
        <version>3.3.0</version>
        <executions>
          <execution>
            <id>find-jdk-25</id>
            <goals>
              <goal>select-jdk-toolchain</goal>
            </goals>
            <configuration>
              <version>[25,)</version>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>slow</id>
      <properties>
        <excludedGroups/>
      </properties>
    </profile>
    <profile>
      <!-- For java/hadoop, which then needs no other module's tests. -->
      <id>cluster</id>
      <properties>
        <maven.test.skip>true</maven.test.skip>
      </properties>
    </profile>
    <profile>
      <!-- The compiler then starts anew for each module, and has ended before C2 would pay. -->
      <id>maven-on-older-jdk</id>
      <activation>
        <jdk>(,25)</jdk>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-J-XX:TieredStopAtLevel=1</arg>
              </compilerArgs>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>maven-on-jdk-25</id>
      <activation>
        <jdk>[25,)</jdk>
      </activation>
      <properties>
        <jdk.bin>${java.home}/bin/</jdk.bin>
      </properties>
    </profile>
    <profile>
      <!-- Maven itself must run on JDK 25 here: Error Prone lives inside its compiler. -->
      <id>strict</id>
      <activation>
        <property>
          <name>strict</name>
        </property>
      </activation>
      <properties>
        <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-XDcompilePolicy=simple</arg>
                <arg>-XDaddTypeAnnotationsToSymbol=true</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.50.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.flags} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=org.bxor -XepOpt:NullAway:JSpecifyMode=true -XepOpt:NullAway:ExcludedFieldAnnotations=picocli.CommandLine.Spec,picocli.CommandLine.Parameters,picocli.CommandLine.ParentCommand,org.openjdk.jmh.annotations.Param -XepOpt:NullAway:CustomInitializerAnnotations=org.openjdk.jmh.annotations.Setup</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.flags} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=org.bxor</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
