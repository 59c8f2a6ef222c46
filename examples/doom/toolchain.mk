# What differs between a native build and one with `minuend cc`.
#
#   CC       the compiler: cc, or "minuend cc"
#   BUILD    the folder for everything that is made
#   MACHINE  the machine to link for; by default, minuend's choice
#   RUNTIME  a runtime to link in place of minuend's own
#   OBJECTS  more objects to link
#   SAVE_ELF if set, each image's RISC-V program is kept as IMAGE.elf

CFLAGS ?= -O2
ESI ?= $(filter minuend,$(notdir $(CC)))

# $(call require,VARIABLE,FILE,ADVICE) stops unless VARIABLE is set and FILE exists.
require = $(if $(and $($1),$(wildcard $2)),,$(error set $1 to $3))

ifeq ($(BUILD),)
$(error set BUILD to a folder for the output)
endif

ifneq ($(ESI),)
EXE := .bootimage
TARGET_LDFLAGS := $(if $(MACHINE),-m $(MACHINE)) $(if $(RUNTIME),--runtime $(RUNTIME))
# The benchmark counts the RISC-V instructions too.
save_elf = $(if $(SAVE_ELF),--save-elf $@.elf)
# $(call embed,FILE) lets the program open FILE by its base name.
embed = --embed $(notdir $1)=$1
arguments = $(addprefix --arg=,$1)
# An image holds the translator's work as well as the compiler's.
LINKER_FILES := $(RUNTIME) $(shell command -v $(firstword $(CC)))
endif
LINKER_FILES += $(OBJECTS)

# A char is signed on ESI, as Doom assumes.
COMPILE = $(CC) -std=gnu11 -fsigned-char $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
LINK = $(CC) $(CFLAGS) $(LDFLAGS) $(TARGET_LDFLAGS) $(filter %.o,$^) -lm -o $@ $(save_elf)
WARNINGS := -Wall -Wextra

# $(call record,FILE,TEXT) rewrites FILE only if TEXT is new, so that changed settings remake what they affect.
quote = '$(subst ','\'',$1)'
record = mkdir -p $(dir $1) && { echo $(call quote,$2) | cmp -s - $1 || echo $(call quote,$2) >$1; }

MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all
.PHONY: FORCE
FORCE:
