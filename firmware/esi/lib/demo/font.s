# The demo's font, for the characters from the space to the tilde. Each character of these strings is one word
# and one pixel, which is set unless the character is a space.

.equ GLYPH_WIDTH, 6                     # with the gap to the next
.equ GLYPH_HEIGHT, 9
.equ GLYPHS_ACROSS, 16
.equ SHEET_LINE_BYTES, 4 * (GLYPHS_ACROSS * GLYPH_WIDTH + 1)

        .pushsection .rodata
font_sheet:
  .string32 "        #    # #          #   ##  #  ##     #      #   #                                      # "
  .string32 "        #    # #   # #   #### ##  # #  #    #     #     #    # #    #                        #  "
  .string32 "        #         ##### #        #  #  #          #     #     #     #                        #  "
  .string32 "        #          # #   ###    #    ##           #     #   ##### #####       #####         #   "
  .string32 "        #          # #      #  #    # # #         #     #     #     #                      #    "
  .string32 "                  ##### ####  #  ## #  #          #     #    # #    #     #                #    "
  .string32 "        #          # #    #   #  ##  ## #          #   #                  #           #   #     "
  .string32 "                                                                         #                      "
  .string32 "                                                                                                "

  .string32 " ###    #   ####  ####  #   # #####  ###  #####  ###   ###                  #       #     ####  "
  .string32 "#   # ###       #     # #   # #     #         # #   # #   #                #         #        # "
  .string32 "#   #   #       #     # #   # #     #         # #   # #   #   #     #     #   #####   #       # "
  .string32 "# # #   #    ###   ###   #### ####  ####     #   ###   ####              #             #    ##  "
  .string32 "#   #   #   #         #     #     # #   #   #   #   #     #               #   #####   #     #   "
  .string32 "#   #   #   #         #     #     # #   #   #   #   #     #   #     #      #         #          "
  .string32 " ###  ##### ##### ####      # ####   ###    #    ###   ###          #       #       #       #   "
  .string32 "                                                                   #                            "
  .string32 "                                                                                                "

  .string32 " ###   ###  ####   #### ####   ####  ####  #### #   # #####   ### #   # #     #   # #   #  ###  "
  .string32 "#   # #   # #   # #     #   # #     #     #     #   #   #       # #   # #     ## ## ##  # #   # "
  .string32 "#  ## #   # #   # #     #   # #     #     #     #   #   #       # #  #  #     # # # # # # #   # "
  .string32 "# # # ##### ####  #     #   # ####  ####  #  ## #####   #       # ###   #     # # # #  ## #   # "
  .string32 "#  ## #   # #   # #     #   # #     #     #   # #   #   #       # #  #  #     #   # #   # #   # "
  .string32 "#     #   # #   # #     #   # #     #     #   # #   #   #       # #   # #     #   # #   # #   # "
  .string32 " #### #   # ####   #### ####   #### #      #### #   # ##### ####  #   #  #### #   # #   #  ###  "
  .string32 "                                                                                                "
  .string32 "                                                                                                "

  .string32 "####   ###  ####   #### ##### #   # #   # #   # #   # #   # #####   ##  #      ##     #         "
  .string32 "#   # #   # #   # #       #   #   # #   # #   # #   # #   #     #   #    #      #    # #        "
  .string32 "#   # #   # #   # #       #   #   # #   # #   #  # #  #   #    #    #    #      #   #   #       "
  .string32 "####  #   # ####   ###    #   #   # #   # # # #   #    ###    #     #     #     #               "
  .string32 "#     #   # #   #     #   #   #   #  # #  # # #  # #    #    #      #      #    #               "
  .string32 "#     # # # #   #     #   #   #   #  # #  ## ## #   #   #   #       #      #    #               "
  .string32 "#      ###  #   # ####    #    ###    #   #   # #   #   #   #####   ##      #  ##               "
  .string32 "         ##                                                                               ##### "
  .string32 "                                                                                                "

  .string32 " #          #               #         ###       #       #      #  #     ###                     "
  .string32 "  #         #               #        #          #                 #       #                     "
  .string32 "       ###  ####   ####  ####  ###  ####   #### ####  ###    ###  #   #   #   ####  ####   ###  "
  .string32 "          # #   # #     #   # #   #  #    #   # #   #   #      #  #  #    #   # # # #   # #   # "
  .string32 "       #### #   # #     #   # #####  #    #   # #   #   #      #  ###     #   # # # #   # #   # "
  .string32 "      #   # #   # #     #   # #      #    #   # #   #   #      #  #  #    #   # # # #   # #   # "
  .string32 "       #### ####   ####  ####  ####  #     #### #   # #####    #  #   #    ## # # # #   #  ###  "
  .string32 "                                              #                #                                "
  .string32 "                                           ###              ###                                 "

  .string32 "                         #                                           ##   #   ##                "
  .string32 "                         #                                          #     #     #               "
  .string32 "####   #### # ###  #### ##### #   # #   # #   # #   # #   # #####   #     #     #    ## #       "
  .string32 "#   # #   # ##    #      #    #   # #   # # # #  # #  #   #    #  ##      #      ## #  #        "
  .string32 "#   # #   # #      ###   #    #   #  # #  # # #   #   #   #   #     #     #     #               "
  .string32 "#   # #   # #         #  #    #   #  # #  # # #  # #  #   #  #      #     #     #               "
  .string32 "####   #### #     ####    ###  ####   #    # #  #   #  #### #####    ##   #   ##                "
  .string32 "#         #                                               #               #                     "
  .string32 "#         #                                            ###                                      "

# The top left dot of each character.
glyphs:
        .set    glyph, 0
    .rept 96
        .set    band, font_sheet + glyph / GLYPHS_ACROSS * GLYPH_HEIGHT * SHEET_LINE_BYTES
        .word   band + glyph % GLYPHS_ACROSS * GLYPH_WIDTH * 4
        .set    glyph, glyph + 1
    .endr
        .popsection
