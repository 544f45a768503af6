# The drop-ins, and their tests. Each drop-ins/HOST/host.mk adds its headers and libraries to DROP_INS if its host is
# installed. Otherwise it adds HOST to ABSENT_HOSTS, and says in ABSENT_HOST what is missing.

DROP_IN_INCLUDE := build/drop-ins/include
DROP_IN_LIB := build/drop-ins/lib
DROP_INS := $(patsubst include/%,$(DROP_IN_INCLUDE)/%,$(shell find include -type f))
ABSENT_HOSTS :=

# Links the objects among the prerequisites, and HOST_LIBS, as a shared library that finds liboraclelp.so beside it.
link_drop_in = $(CXX) $(LDFLAGS) -shared -Wl,-soname,$(@F) -Wl,-rpath,'$$ORIGIN' $(filter %.o,$^) \
                 -L$(DROP_IN_LIB) -loraclelp $(HOST_LIBS) -o $@
copy = mkdir -p $(@D) && cp $< $@

include $(wildcard drop-ins/*/host.mk)

.PHONY: drop-ins test-drop-ins

drop-ins: NEEDS_CXX = yes
drop-ins: $(DROP_INS) ## the drop-ins whose host is installed, in build/drop-ins/
	@$(foreach host,$(ABSENT_HOSTS),echo "Not built: $(ABSENT_$(host))";) :

test-drop-ins: WARNINGS += -Werror
test-drop-ins: tools drop-ins ## the tests of the drop-ins, in their hosts
	$(VENV)/bin/pytest -q -rs tests/drop_ins

build/objects/drop-ins/%.cpp.o: drop-ins/%.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) -fPIC -Iinclude -Idrop-ins $(HOST_FLAGS) -MMD -MP -c $< -o $@

$(DROP_IN_INCLUDE)/%: include/%
	$(copy)

$(DROP_IN_LIB)/liboraclelp.so: $(LIBRARY)
	mkdir -p $(@D) && rm -f $@ && cp $(RELEASE)/liboraclelp.so $@
