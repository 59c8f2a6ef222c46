# Builds Chocolate Doom 3.0 or 3.1 with this folder's platform layer in place of SDL's.
#
#   examples/debian-source.sh chocolate-doom build/chocolate-doom
#   make -f examples/doom/Makefile CC="minuend cc" DOOM_SOURCE=build/chocolate-doom BUILD=build/doom
#
#   DOOM_SOURCE  Chocolate Doom's source, which is only read
#   WAD          the game's data
#   DOOM_ARGS    Doom's options, which an ESI image fixes when it is linked
#
# The game has sound with MACHINE=esi-sound. toolchain.mk lists the other variables.
# The targets are doom, doom-timedemo and, for ESI, doom-timedemo-noblit. A native build has no window or
# sound, and runs in BUILD, where it finds a link to the WAD.

here := $(dir $(lastword $(MAKEFILE_LIST)))
include $(here)toolchain.mk

WAD ?= /usr/share/games/doom/freedoom1.wad
ESI_INCLUDE ?= $(here)../../firmware/esi/c/include

$(call require,DOOM_SOURCE,$(DOOM_SOURCE)/src/doom/d_main.c,the folder of Debian's source package chocolate-doom)
$(call require,WAD,$(WAD),a WAD file; Debian's package freedoom has one)

src := $(DOOM_SOURCE)/src
obj := $(BUILD)/doom-objects

# doom_icon.c is included by d_main.c.
engine := d_event d_iwad d_loop d_mode deh_io deh_main deh_mapping deh_str deh_text m_argv m_bbox \
    m_cheat m_config m_controls m_fixed m_misc memio sha1 tables v_diskicon v_video w_checksum w_file \
    w_file_stdc w_main w_merge w_wad z_zone \
    $(filter-out doom/doom_icon,$(patsubst $(src)/%.c,%,$(sort $(wildcard $(src)/doom/*.c))))
platform := blit no_desktop no_glob no_network start system timer video zone
programs := doom doom-timedemo
flags := -I$(here)include -isystem $(src) -isystem $(DOOM_SOURCE)/opl -DWAD_NAME='"$(notdir $(WAD))"'

ifneq ($(ESI),)
programs += doom-timedemo-noblit
sound := sound music engine/i_oplmusic engine/midifile engine/mus2mid opl/opl_queue
else
sound := no_sound
platform += host
flags += -idirafter $(ESI_INCLUDE) -DESI_SCREEN_WIDTH=800 -DESI_SCREEN_HEIGHT=512
wad_link := $(BUILD)/$(notdir $(WAD))
endif

objects := $(engine:%=$(obj)/engine/%.o) $(platform:%=$(obj)/%.o)
outputs := $(programs:%=$(BUILD)/%$(EXE))

.PHONY: all $(programs)
all: $(programs)
$(programs): %: $(BUILD)/%$(EXE)

$(BUILD)/doom$(EXE): $(obj)/game.o $(obj)/keyboard.o $(sound:%=$(obj)/%.o)
$(BUILD)/doom-timedemo$(EXE) $(BUILD)/doom-timedemo-noblit$(EXE): $(obj)/timedemo.o $(obj)/no_sound.o
$(BUILD)/doom-timedemo-noblit$(EXE): private own_arguments := -noblit

$(outputs): $(objects) $(WAD) $(LINKER_FILES) $(obj)/link-settings | $(wad_link)
	$(LINK) $(call embed,$(WAD)) $(call arguments,$(DOOM_ARGS) $(own_arguments))

# zone.c wraps this function.
$(obj)/engine/z_zone.o: private flags += -DZ_Malloc=unpadded_zone_malloc

$(obj)/engine/%.o: $(src)/%.c $(obj)/compile-settings
	@mkdir -p $(@D)
	$(COMPILE) $(flags)

$(obj)/opl/%.o: $(DOOM_SOURCE)/opl/%.c $(obj)/compile-settings
	@mkdir -p $(@D)
	$(COMPILE) $(flags)

$(obj)/%.o: $(here)%.c $(obj)/compile-settings
	$(COMPILE) $(flags) $(WARNINGS)

$(obj)/compile-settings: FORCE
	@$(call record,$@,$(CC) $(CPPFLAGS) $(CFLAGS) $(abspath $(src)) $(notdir $(WAD)))

$(obj)/link-settings: FORCE
	@$(call record,$@,$(LDFLAGS) $(TARGET_LDFLAGS) $(abspath $(WAD)) $(DOOM_ARGS))

$(wad_link): FORCE
	@mkdir -p $(@D) && { [ $@ -ef $(WAD) ] || ln -sf $(abspath $(WAD)) $@; }

-include $(wildcard $(obj)/*.d $(obj)/*/*.d $(obj)/engine/doom/*.d)
