# Builds real programs with fixed workloads, natively or with `minuend cc`. Each prints the same on both.
#
#   for p in chocolate-doom lua5.4 sqlite3; do examples/debian-source.sh $p build/sources/$p; done
#   make -f tests/bench/programs/Makefile CC="minuend cc" SOURCES=build/sources BUILD=build/programs
#
#   SOURCES       the folder that holds the three source packages, which are only read; DOOM_SOURCE,
#                 LUA_SOURCE and SQLITE_SOURCE name them one by one
#   AMALGAMATION  where sqlite3.c is made, with tclsh and the host's compiler; builds may share it
#
# examples/doom/Makefile and toolchain.mk list the other variables. The targets are lua, sqlite, doom-timedemo
# and, for ESI, doom-timedemo-noblit. An ESI image holds its workload, and runs with the timer armed. Native
# programs run in BUILD:
#
#   ./lua workload.lua;  ./sqlite workload.sql;  ./doom-timedemo [-noblit]

here := $(dir $(lastword $(MAKEFILE_LIST)))
doom := $(here)../../../examples/doom
OBJECTS = $(if $(ESI),$(BUILD)/objects/ticker.o)
include $(doom)/toolchain.mk

DOOM_SOURCE ?= $(SOURCES)/chocolate-doom
LUA_SOURCE ?= $(SOURCES)/lua5.4
SQLITE_SOURCE ?= $(SOURCES)/sqlite3
AMALGAMATION ?= $(BUILD)/amalgamation

obj := $(BUILD)/objects
timedemos := doom-timedemo $(if $(ESI),doom-timedemo-noblit)
goals := $(or $(MAKECMDGOALS),all)

.PHONY: all lua sqlite $(timedemos)
all: lua sqlite $(timedemos)
lua: $(BUILD)/lua$(EXE) $(if $(ESI),,$(BUILD)/workload.lua)
sqlite: $(BUILD)/sqlite$(EXE) $(if $(ESI),,$(BUILD)/workload.sql)

$(BUILD)/workload.%: $(here)workload.%
	@mkdir -p $(@D)
	cp $< $@

$(obj)/compile-settings: FORCE
	@$(call record,$@,$(CC) $(CPPFLAGS) $(CFLAGS) $(abspath $(LUA_SOURCE) $(AMALGAMATION)))

$(obj)/link-settings: FORCE
	@$(call record,$@,$(LDFLAGS) $(TARGET_LDFLAGS))

$(obj)/ticker.o: $(here)ticker.c $(obj)/compile-settings
	$(COMPILE) $(WARNINGS)

# ---- Doom ----

# The two share their objects, so they are made one after the other.
doom-timedemo-noblit: doom-timedemo
$(timedemos): $(OBJECTS)
	$(MAKE) -f $(doom)/Makefile DOOM_SOURCE=$(DOOM_SOURCE) OBJECTS=$(OBJECTS) $@

# ---- Lua ----

ifneq ($(filter all lua,$(goals)),)
$(call require,LUA_SOURCE,$(LUA_SOURCE)/src/lua.c,the folder of Debian's source package lua5.4)
endif

lua_files := $(filter-out luac.c,$(notdir $(sort $(wildcard $(LUA_SOURCE)/src/*.c))))
# Lua would seed its hashes and its sort from addresses and the time, and so do other work at each run.
lua_flags := -I$(obj)/lua '-Dluai_makeseed(state)=0' '-Dl_randomizePivot()=0'

$(BUILD)/lua$(EXE): $(lua_files:%.c=$(obj)/lua/%.o) $(here)workload.lua $(LINKER_FILES) $(obj)/link-settings
	$(LINK) $(call embed,$(here)workload.lua) $(call arguments,workload.lua)

$(obj)/lua/%.o: $(LUA_SOURCE)/src/%.c $(obj)/lua/lua5.4-deb-multiarch.h $(obj)/compile-settings
	$(COMPILE) $(lua_flags)

# Debian's luaconf.h includes this, for the path of C modules.
$(obj)/lua/lua5.4-deb-multiarch.h:
	@mkdir -p $(@D)
	echo '#define DEB_HOST_MULTIARCH "none"' >$@

# ---- SQLite ----

ifneq ($(filter all sqlite,$(goals)),)
$(call require,SQLITE_SOURCE,$(SQLITE_SOURCE)/src/sqlite.h.in,the folder of Debian's source package sqlite3)
endif

# long double has another precision on each machine.
sqlite_flags := -DSQLITE_OS_OTHER -DSQLITE_THREADSAFE=0 -DSQLITE_TEMP_STORE=3 -DSQLITE_OMIT_WAL \
    -DSQLITE_OMIT_LOAD_EXTENSION -DSQLITE_OMIT_LOCALTIME -DSQLITE_DEFAULT_MEMSTATUS=0 -DLONGDOUBLE_TYPE=double

$(BUILD)/sqlite$(EXE): $(obj)/sqlite3.o $(obj)/sqlite_main.o $(obj)/sqlite_os.o $(here)workload.sql \
        $(LINKER_FILES) $(obj)/link-settings
	$(LINK) $(call embed,$(here)workload.sql) $(call arguments,workload.sql)

$(obj)/sqlite3.o: $(AMALGAMATION)/sqlite3.c $(obj)/compile-settings
	$(COMPILE) $(sqlite_flags)

$(obj)/sqlite_%.o: $(here)sqlite_%.c $(AMALGAMATION)/sqlite3.c $(obj)/compile-settings
	$(COMPILE) -isystem $(AMALGAMATION) $(WARNINGS)

# SQLite's generators run on the host, so they must not inherit this build's compiler or flags.
$(AMALGAMATION)/sqlite3.c: $(SQLITE_SOURCE)/manifest
	@command -v tclsh >/dev/null || { echo "SQLite's amalgamation needs tclsh; install the package tcl" >&2; exit 1; }
	@mkdir -p $(@D)
	cd $(@D) && env -i PATH="$$PATH" sh -c '"$$0" --disable-tcl && make sqlite3.c' \
	    $(call quote,$(abspath $(SQLITE_SOURCE))/configure) >log 2>&1 || { cat log >&2; exit 1; }
	@touch $@

-include $(wildcard $(obj)/*.d $(obj)/lua/*.d)
