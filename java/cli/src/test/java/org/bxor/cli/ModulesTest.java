package org.bxor.cli;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ModulesTest {
    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringAllDependencies()
                .layer("cli")
                .definedBy("org.bxor.cli")
                .layer("transport")
                .definedBy("org.bxor.transport")
                .layer("network")
                .definedBy("org.bxor.network")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("transport")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("network")
                .mayOnlyBeAccessedByLayers("cli", "transport")
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackages("org.bxor"));
    }
}
