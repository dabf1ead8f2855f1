si2emu_layer(stress
  SOURCES
    baseline.cpp conformance.cpp dialogue.cpp examiners.cpp exchanges.cpp gaps.cpp injector.cpp
    judge.cpp losses.cpp observer.cpp outcome.cpp pairing.cpp plan.cpp second_look.cpp table.cpp
    trial.cpp understudy.cpp
  USES live)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/scenarios/conformance/3964r/*.yaml")
si2emu_embed(si2emu_stress conformance_cases ${cases})
